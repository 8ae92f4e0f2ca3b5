package org.entromatch.inference.internal.fit;

import java.util.List;
import java.util.Optional;
import org.entromatch.common.Verdict;
import org.entromatch.common.internal.Numbers;
import org.entromatch.inference.internal.fit.correction.Shifts;

/**
 * All that the verdict depends on.
 *
 * @param setbacks why rungs that were affordable gave no posterior, in order
 * @param unknownShare of the posterior, at points where the likelihood could not be computed
 * @param refinedMove how far finer settings move a median or an end of a 90 % interval, in sds; NaN if they cost too much
 * @param gaussianShift how far the Gaussian posterior lies off, likewise; NaN if it cannot be told
 */
public record Evidence(
        Standing standing,
        List<String> setbacks,
        boolean inTime,
        boolean converged,
        double unknownShare,
        double refinedMove,
        double gaussianShift) {
    /** In posterior sd. */
    static final double MOVE_THAT_MATTERS = 0.1;

    /** So much mass moves an end of a 90 % interval by that. */
    private static final double SHARE_THAT_MATTERS = 0.01;

    Verdict verdict() {
        if (doubt().isPresent()) {
            return Verdict.UNRELIABLE;
        }
        return switch (standing) {
            case EXACT -> gaussianShift <= Shifts.THAT_MATTERS ? Verdict.ACCURATE : Verdict.CORRECTED;
            case APPROXIMATE -> Verdict.APPROXIMATE;
            case UNCHECKED -> Verdict.UNCHECKED;
            case LAST_RESORT -> Verdict.UNRELIABLE;
        };
    }

    /** What was not established, and what to try. */
    Optional<String> doubt() {
        if (!inTime) {
            return Optional.of(FitBudget.OUT_OF_TIME);
        }
        if (standing == Standing.UNCHECKED) {
            return Optional.empty();
        }
        if (standing == Standing.LAST_RESORT) {
            return Optional.of(String.join(" Then ", setbacks));
        }
        if (!converged) {
            return Optional.of("the sampling did not converge. The other warnings say what to try.");
        }
        if (!(unknownShare <= SHARE_THAT_MATTERS)) {
            return Optional.of("the likelihood was too expensive to compute on about " + Math.round(100 * unknownShare)
                    + " % of the posterior. Narrow the priors, or fix a parameter that the data do not decide.");
        }
        if (Double.isNaN(refinedMove)) {
            return Optional.of(
                    "finer numerical settings were too expensive to try. Narrow the priors, or add `correct(on)`.");
        }
        return refinedMove > MOVE_THAT_MATTERS
                ? Optional.of("finer numerical settings still move the posterior, by " + Numbers.rounded(refinedMove, 2)
                        + " sd. Narrow the priors, or try another `method()`.")
                : Optional.empty();
    }
}
