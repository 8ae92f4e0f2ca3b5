package org.entromatch.inference.internal.run.findings;

import java.util.List;
import org.entromatch.common.Estimate;

/**
 * The conclusions of an analysis.
 *
 * @param derived a row for each named expression of parameters alone
 * @param correlations rank correlations of the parameters, in the order of the estimates
 * @param sentences the findings in plain words, the one on the model's fit first
 * @param notes what was skipped or thinned, and why
 */
public record Findings(
        GoodnessOfFit agreement,
        List<PredictiveCheck> checks,
        List<Estimate> derived,
        List<Movement> movements,
        List<Combination> combinations,
        double[][] correlations,
        List<String> sentences,
        List<String> notes) {
    public static final Findings NONE = new Findings(
            GoodnessOfFit.UNCHECKED, List.of(), List.of(), List.of(), List.of(), new double[0][], List.of(), List.of());
}
