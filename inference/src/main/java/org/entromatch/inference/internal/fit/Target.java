package org.entromatch.inference.internal.fit;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.entromatch.common.internal.store.Store;
import org.entromatch.inference.internal.correction.Check;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.LogDensity;
import org.entromatch.inference.internal.density.Remembered;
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
public record Target(
        Supplier<LogDensity> density,
        Gaussian approximation,
        double[] best,
        Verdict verdict,
        List<String> warnings,
        Map<String, Object> details) {

    /** The posterior as the search found it. */
    public static Target unchecked(Posterior posterior, Located located) {
        return new Target(
                posterior::newDensity,
                located.search().heaviest().gaussian(),
                located.best().position(),
                Verdict.UNCHECKED,
                List.of(),
                Map.of());
    }

    /** The posterior after a check, corrected if the check says so. */
    static Target checked(Posterior posterior, Located located, Check check, SearchSettings settings, Store store) {
        Map<String, Object> details = Map.of("correction", check.details());
        Check.Corrected corrected = check.corrected();
        if (corrected == null) {
            Target plain = unchecked(posterior, located);
            return new Target(
                    plain.density, plain.approximation, plain.best, check.verdict(), check.warnings(), details);
        }
        double[] best = Remembered.during(
                        () -> corrected.unstretched().newObjective(settings.objective()),
                        store,
                        objective -> settings.optimizer()
                                .refine(objective.get(), corrected.optimum().gaussian()))
                .position();
        return new Target(
                corrected.density(), corrected.approximation(), best, check.verdict(), check.warnings(), details);
    }
}
