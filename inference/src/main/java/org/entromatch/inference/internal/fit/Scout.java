package org.entromatch.inference.internal.fit;

import java.util.Optional;
import org.entromatch.common.internal.Vectors;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.likelihood.ExactLikelihood;
import org.entromatch.inference.internal.sample.importance.AdaptiveImportance;
import org.entromatch.inference.internal.sample.importance.StudentMixture;
import org.entromatch.inference.internal.search.Search;

/**
 * Walks from the guide's optima towards the posterior on a filter with few particles. Where the guide is far off, the data
 * are so unlikely there that no affordable filter is precise, which says nothing of what the posterior itself will need.
 */
final class Scout {
    /** What an evaluation may cost on the way, as {@link ExactLikelihood#cost} counts. */
    static final double COST = 3e6;

    /** A precise filter that costs less than this may as well do the walking itself. */
    static final double NEEDLESS = 3 * COST;

    private static final int MAX_ROUNDS = 12;

    /** The walk goes on while a round narrows it by this share in each direction. */
    private static final double SHRINKING = 0.05;

    private Scout() {}

    /** About where the posterior lies; empty if even a few particles cost too much, or none follows the data. */
    static Optional<Gaussian> from(Search guide, ExactLikelihood tuned, FitTask fit, Work work) {
        ExactLikelihood rough = tuned.replicate(work.seed(), COST / tuned.cost());
        if (rough.cost() > NEEDLESS) {
            return Optional.empty();
        }
        var walk = new AdaptiveImportance(StudentMixture.of(guide, 1.5), work);
        for (boolean moving = true; moving && walk.rounds() < MAX_ROUNDS; ) {
            Gaussian before = walk.moments();
            walk.weigh(() -> fit.posterior(rough)::orUnknown, fit.settings().schedule());
            Gaussian after = walk.moments();
            double[] move = after.whiten(before.mean());
            moving = Vectors.dot(move, move) > 1 || before.logVolume() - after.logVolume() > SHRINKING * move.length;
        }
        return walk.draws().worth() > 0 ? Optional.of(walk.moments()) : Optional.empty();
    }
}
