package org.entromatch.inference.internal.fit;

import java.util.List;
import java.util.Optional;
import org.entromatch.inference.internal.sample.Sampled;
import org.entromatch.inference.internal.sample.importance.WeightedDraws;
import org.entromatch.inference.internal.sample.mcmc.Draws;

/**
 * Draws from a posterior, in unconstrained space.
 *
 * @param basis as the drawing left it, with the settings and the proposal that it came to
 * @param weighted the points behind reweighted draws
 * @param unknownShare of the posterior, at points where the likelihood could not be computed
 */
public record Drawn(
        Basis basis,
        Sampled sampled,
        Optional<WeightedDraws> weighted,
        boolean converged,
        List<String> warnings,
        double unknownShare) {
    public Draws draws() {
        return sampled.draws();
    }
}
