package org.entromatch.inference.internal.fit;

import java.util.function.Supplier;
import org.entromatch.inference.internal.correction.Assessment;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.LogDensity;
import org.entromatch.inference.internal.optimize.Climb;
import org.entromatch.inference.internal.posterior.Posterior;
import org.entromatch.inference.internal.run.SearchSettings;
import org.entromatch.inference.internal.work.Work;

/**
 * What is sampled, and what is known of the approximation behind it. Everything is in unconstrained space.
 *
 * @param approximation the density's mode and the covariance there
 * @param best the position that is reported as the best point
 */
public record SamplingTarget(
        Supplier<LogDensity> density, Gaussian approximation, double[] best, Assessment assessment) {
    /** The posterior after a check: corrected if the check says so, and otherwise as the search found it. */
    static SamplingTarget of(
            Posterior posterior, SearchResult found, Assessment check, SearchSettings settings, Work work) {
        Assessment.Corrected corrected = check.corrected();
        if (corrected == null) {
            return new SamplingTarget(
                    posterior::newDensity,
                    found.search().heaviest().gaussian(),
                    found.best().position(),
                    check);
        }
        Climb best = work.evaluating(
                () -> corrected.unstretched().newObjective(settings.objective()), objective -> settings.climber()
                        .refine(objective.get(), corrected.optimum().gaussian()));
        return new SamplingTarget(corrected.density(), corrected.approximation(), best.position(), check);
    }
}
