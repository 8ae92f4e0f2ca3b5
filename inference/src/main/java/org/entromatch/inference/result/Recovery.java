package org.entromatch.inference.result;

import org.entromatch.common.Contender;

/**
 * How well one method recovered one parameter over a study's replicates. A failed fit counts as an interval that
 * missed; the other averages are over the fits that ended.
 *
 * @param truth NaN where each replicate has its own
 * @param bias the average of the posterior mean less the truth
 * @param biasInSds that over the average posterior sd
 * @param seconds the average time of a fit
 */
public record Recovery(
        Contender contender,
        String parameter,
        double truth,
        double bias,
        double rmse,
        double coverage,
        double width,
        double seconds,
        double biasInSds,
        int replicates,
        int failed,
        int unreliable,
        int unconverged) {

    /** The coverage's standard error, by Agresti and Coull's rule, which does not vanish at 0 and 1. */
    public double coverageError() {
        double centre = (coverage * replicates + 0.5) / (replicates + 1);
        return Math.sqrt(centre * (1 - centre) / (replicates + 1));
    }
}
