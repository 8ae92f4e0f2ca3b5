package org.entromatch.inference.result;

import java.util.List;
import org.entromatch.common.Estimate;
import org.entromatch.common.Method;
import org.entromatch.common.Verdict;

/**
 * The fit of one group in a batch.
 *
 * @param estimates the parameters, then the derived quantities; empty if the fit failed
 * @param likelihood the method that the posterior rests on
 * @param fitP the p-value of the check of the model against this group's data; NaN if there was none
 * @param priorDecides the parameters whose posterior is hardly narrower than their prior
 * @param error why the fit failed; or empty
 */
public record GroupFit(
        String group,
        List<Estimate> estimates,
        Verdict verdict,
        Method likelihood,
        boolean converged,
        double fitP,
        List<String> priorDecides,
        List<String> warnings,
        String error) {
    public boolean failed() {
        return !error.isEmpty();
    }
}
