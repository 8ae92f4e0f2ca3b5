package org.entromatch.inference.internal.run;

import org.entromatch.common.Objective;
import org.entromatch.common.Optimizer;
import org.entromatch.inference.internal.search.LocalSearch;

/**
 * How the best point is sought.
 *
 * @param starts their number, or {@link #AUTOMATIC}
 * @param fromModel whether the first start is at the model's own values
 */
public record SearchSettings(Optimizer optimizer, int starts, boolean fromModel, Objective objective) {
    public static final int AUTOMATIC = 0;
    public static final SearchSettings DEFAULT =
            new SearchSettings(Optimizer.LBFGS, AUTOMATIC, true, Objective.POSTERIOR);

    public LocalSearch climber() {
        return LocalSearch.of(optimizer);
    }
}
