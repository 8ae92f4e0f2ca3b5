package org.entromatch.inference.internal.fit;

import java.util.List;
import java.util.Map;
import org.entromatch.common.Sampler;
import org.entromatch.inference.internal.mcmc.Convergence;
import org.entromatch.inference.internal.mcmc.Draws;

/**
 * Draws in unconstrained space, with a judgement of them.
 *
 * @param sampler the one that ran
 * @param diagnostics of the parameters as written
 * @param details entries for {@code details} in {@code run.json}
 */
public record Sampled(
        Sampler sampler,
        Draws draws,
        Convergence diagnostics,
        boolean converged,
        List<String> warnings,
        Map<String, Object> details) {}
