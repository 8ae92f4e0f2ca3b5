package org.entromatch.inference.internal.fit;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.entromatch.common.internal.store.Store;
import org.entromatch.inference.internal.correction.Assessment;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.JournaledDensity;
import org.entromatch.inference.internal.density.LogDensity;
import org.entromatch.inference.internal.posterior.Posterior;
import org.entromatch.inference.internal.run.SearchSettings;
import org.entromatch.inference.internal.run.Verdict;

/**
 * What is sampled, and what is known of the approximation behind it. Everything is in unconstrained space.
 *
 * @param approximation the density's mode and the covariance there
 * @param best the position that is reported as the best point
 * @param details entries for {@code details} in {@code run.json}
 */
public record SamplingTarget(
        Supplier<LogDensity> density,
        Gaussian approximation,
        double[] best,
        Verdict verdict,
        List<String> warnings,
        Map<String, Object> details) {

    /** The posterior as the search found it. */
    public static SamplingTarget unchecked(Posterior posterior, SearchResult found) {
        return new SamplingTarget(
                posterior::newDensity,
                found.search().heaviest().gaussian(),
                found.best().position(),
                Verdict.UNCHECKED,
                List.of(),
                Map.of());
    }

    /** The posterior after a check, corrected if the check says so. */
    static SamplingTarget checked(
            Posterior posterior, SearchResult found, Assessment check, SearchSettings settings, Store store) {
        Map<String, Object> details = Map.of("correction", check.details());
        Assessment.Corrected corrected = check.corrected();
        if (corrected == null) {
            SamplingTarget plain = unchecked(posterior, found);
            return new SamplingTarget(
                    plain.density, plain.approximation, plain.best, check.verdict(), check.warnings(), details);
        }
        double[] best = JournaledDensity.during(
                        () -> corrected.unstretched().newObjective(settings.objective()),
                        store,
                        objective -> settings.optimizer()
                                .refine(objective.get(), corrected.optimum().gaussian()))
                .position();
        return new SamplingTarget(
                corrected.density(), corrected.approximation(), best, check.verdict(), check.warnings(), details);
    }
}
