package org.entromatch.inference.internal.correction;

import java.util.List;
import java.util.function.Supplier;
import org.entromatch.common.Verdict;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.LogDensity;
import org.entromatch.inference.internal.optimize.Optimum;
import org.entromatch.inference.internal.posterior.Posterior;
import org.entromatch.inference.internal.run.CheckRecord;
import org.jspecify.annotations.Nullable;

/**
 * The verdict on a fit's approximation, and the corrected posterior where that is to be used.
 *
 *
 */
public record Assessment(Verdict verdict, CheckRecord record, @Nullable Corrected corrected, List<String> warnings) {

    /**
     * The posterior after correction, in unconstrained space.
     *
     * @param density what is sampled, its width adjusted
     * @param unstretched the posterior before that adjustment, with its peak
     */
    public record Corrected(
            Supplier<LogDensity> density, Gaussian approximation, Posterior unstretched, Optimum optimum) {}

    public static Assessment without(Verdict verdict, String reason) {
        List<String> warnings = verdict == Verdict.UNRELIABLE ? List.of(unreliable(reason)) : List.of();
        return new Assessment(verdict, CheckRecord.because(reason), null, warnings);
    }

    static Assessment skipped(String reason) {
        return new Assessment(
                Verdict.UNCHECKED,
                CheckRecord.because(reason),
                null,
                List.of("The approximation was not checked: " + reason));
    }

    static String unreliable(String reason) {
        return "The approximation is unreliable here, and the intervals may miss the truth: " + reason;
    }
}
