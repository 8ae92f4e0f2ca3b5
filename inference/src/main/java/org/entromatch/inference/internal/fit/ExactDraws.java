package org.entromatch.inference.internal.fit;

import java.util.List;
import java.util.Optional;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.TooExpensive;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.correction.Shifts;
import org.entromatch.inference.internal.importance.AdaptiveImportance;
import org.entromatch.inference.internal.importance.WeightedDraws;
import org.entromatch.inference.internal.likelihood.Likelihood;
import org.entromatch.inference.internal.prior.Priors;

/**
 * A posterior beyond one Gaussian, once it has been explored.
 *
 * @param weighted the points at which it was evaluated
 * @param ownError how far a check against simulation moved it, if the likelihood is an approximation
 */
record ExactDraws(
        SamplingTarget target, WeightedDraws weighted, int rounds, Optional<Shifts> ownError, List<String> warnings) {
    ExactDraws(SamplingTarget target, WeightedDraws weighted, int rounds, Optional<Shifts> ownError) {
        this(target, weighted, rounds, ownError, List.of());
    }

    ExactDraws with(List<String> said) {
        return new ExactDraws(target, weighted, rounds, ownError, said);
    }

    /** For a task of {@link AdaptiveImportance}. */
    static AdaptiveImportance.Target target(Likelihood likelihood, Priors priors) {
        return () -> position -> {
            double[] parameters = priors.constrain(position);
            double prior = priors.at(position, null);
            try {
                return Double.isFinite(prior + Vectors.largestMagnitude(parameters))
                        ? prior + likelihood.value(parameters, null)
                        : Double.NEGATIVE_INFINITY;
            } catch (TooExpensive unknown) {
                return Double.NaN;
            } catch (NumericalException impossible) {
                return Double.NEGATIVE_INFINITY;
            }
        };
    }
}
