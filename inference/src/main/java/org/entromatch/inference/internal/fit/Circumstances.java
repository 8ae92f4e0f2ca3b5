package org.entromatch.inference.internal.fit;

import java.util.Optional;
import java.util.function.Supplier;
import org.entromatch.common.Correction;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Sampler;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.inference.internal.compiled.CompiledModel;
import org.entromatch.inference.internal.mcmc.Schedule;
import org.entromatch.inference.internal.posterior.Posterior;
import org.entromatch.inference.internal.prior.Priors;
import org.entromatch.inference.internal.run.Settings;

/**
 * What the stages of one fit share.
 *
 * @param plain the posterior under the Gaussian method, or under the guide of another
 * @param guide the search of that posterior, which is made when it is first asked for
 */
record Circumstances(
        CompiledModel model, TimeCourses data, Settings settings, Posterior plain, Supplier<SearchResult> guide) {
    /** What sampling may cost, as {@link ExactLikelihood#cost} counts: some ten minutes of one core. */
    private static final double BUDGET = 6e11;

    Priors priors() {
        return plain.priors();
    }

    /** Whether the user has named a method beyond one Gaussian. */
    boolean isAsked() {
        return !settings.solver().method().isGaussian();
    }

    /** The factor on all limits of cost. Whoever insists has more patience. */
    double patience() {
        return isAsked() || settings.correction() == Correction.ON ? 10 : 1;
    }

    double budget() {
        return patience() * BUDGET;
    }

    /** Whether the user has left the way of sampling open. */
    boolean takesAnyDraws() {
        return settings.sampler() == Sampler.IMPORTANCE
                || (settings.sampler() == Sampler.AUTO && settings.schedule().warmup() == Schedule.AUTOMATIC);
    }

    /** The guide's search, unless that cannot be computed anywhere. */
    Optional<SearchResult> guideIfAny() {
        try {
            return Optional.of(guide.get());
        } catch (NumericalException failure) {
            return Optional.empty();
        }
    }
}
