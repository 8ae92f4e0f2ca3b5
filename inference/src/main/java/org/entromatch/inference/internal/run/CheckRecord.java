package org.entromatch.inference.internal.run;

import java.util.List;
import org.entromatch.common.Wording;
import org.entromatch.inference.result.Shift;

/**
 * What the check of a fit's approximation found. Where nothing was compared there is only the reason.
 *
 * @param reason one sentence for people; empty if the check was switched off
 * @param simulator what the approximation was held against: a simulation's method, or a likelihood's
 */
public record CheckRecord(
        String reason,
        boolean applied,
        boolean settled,
        int rounds,
        long paths,
        String simulator,
        List<Shift> parameters) {
    public static final CheckRecord NONE = because("");

    public static CheckRecord because(String reason) {
        return new CheckRecord(reason, false, false, 0, 0, "", List.of());
    }

    CheckRecord reworded(Wording wording) {
        return new CheckRecord(wording.apply(reason), applied, settled, rounds, paths, simulator, parameters);
    }
}
