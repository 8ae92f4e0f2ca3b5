package org.entromatch.inference.internal.correction;

import java.util.List;
import java.util.stream.Stream;
import org.entromatch.common.Verdict;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.posterior.Posterior;
import org.entromatch.inference.internal.run.CheckRecord;
import org.jspecify.annotations.Nullable;

/**
 * The verdict on a fit's approximation.
 *
 * @param corrected the likelihood to use in its place, if there is one
 */
public record Assessment(Verdict verdict, CheckRecord record, @Nullable Corrected corrected, List<String> warnings) {
    /**
     * A posterior after correction.
     *
     * @param approximation near its peak, in unconstrained space
     */
    public record Corrected(Posterior posterior, Gaussian approximation) {}

    public static Assessment of(Verdict verdict, CheckRecord record, @Nullable Corrected corrected) {
        return new Assessment(
                verdict,
                record,
                corrected,
                verdict == Verdict.UNRELIABLE ? List.of(unreliable(record.reason())) : List.of());
    }

    public static Assessment without(Verdict verdict, String reason) {
        return of(verdict, CheckRecord.because(reason), null);
    }

    public Assessment warning(List<String> more) {
        return new Assessment(
                verdict,
                record,
                corrected,
                Stream.concat(warnings.stream(), more.stream()).toList());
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
