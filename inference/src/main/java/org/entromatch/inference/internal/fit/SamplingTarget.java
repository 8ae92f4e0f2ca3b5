package org.entromatch.inference.internal.fit;

import org.entromatch.common.Method;
import org.entromatch.inference.internal.correction.Assessment;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.likelihood.ExactLikelihood;
import org.entromatch.inference.internal.optimize.Climb;
import org.entromatch.inference.internal.posterior.Posterior;
import org.entromatch.inference.internal.run.SearchSettings;
import org.entromatch.inference.internal.sampling.Sampled;
import org.entromatch.inference.internal.work.Work;
import org.jspecify.annotations.Nullable;

/**
 * What is sampled, and what is known of the approximation behind it. Everything is in unconstrained space.
 *
 * @param basis the method whose likelihood the posterior rests on
 * @param exact that likelihood, if it goes beyond one Gaussian
 * @param smooth the posterior; or, where that is only estimated, a surface through the estimates
 * @param found the search that is reported
 * @param approximation the posterior's mode and the covariance there
 * @param best the position that is reported as the best point
 * @param drawn the draws, if finding all this has made them already
 */
public record SamplingTarget(
        Method basis,
        @Nullable ExactLikelihood exact,
        Posterior posterior,
        Posterior smooth,
        SearchResult found,
        Gaussian approximation,
        double[] best,
        Assessment assessment,
        @Nullable Sampled drawn) {
    /** A Gaussian posterior after a check: corrected if the check says so, and otherwise as the search found it. */
    static SamplingTarget of(
            Method method,
            Posterior posterior,
            SearchResult found,
            Assessment check,
            SearchSettings settings,
            Work work) {
        Assessment.Corrected corrected = check.corrected();
        if (corrected == null) {
            return new SamplingTarget(
                    method,
                    null,
                    posterior,
                    posterior,
                    found,
                    found.search().heaviest().gaussian(),
                    found.best().position(),
                    check,
                    null);
        }
        Climb best = work.evaluating(
                () -> corrected.posterior().newObjective(settings.objective()),
                objective -> settings.climber().refine(objective.get(), corrected.approximation()));
        return new SamplingTarget(
                method,
                null,
                corrected.posterior(),
                corrected.posterior(),
                found,
                corrected.approximation(),
                best.position(),
                check,
                null);
    }

    SamplingTarget judged(Assessment verdict) {
        return new SamplingTarget(basis, exact, posterior, smooth, found, approximation, best, verdict, drawn);
    }

    SamplingTarget withBest(double[] position) {
        return new SamplingTarget(basis, exact, posterior, smooth, found, approximation, position, assessment, drawn);
    }

    SamplingTarget withDraws(@Nullable Sampled others) {
        return new SamplingTarget(basis, exact, posterior, smooth, found, approximation, best, assessment, others);
    }
}
