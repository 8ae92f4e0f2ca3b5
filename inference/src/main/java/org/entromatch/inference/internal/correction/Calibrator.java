package org.entromatch.inference.internal.correction;

import java.util.List;
import org.entromatch.inference.internal.likelihood.Likelihood;
import org.entromatch.inference.internal.work.Work;

/** Measures, by stochastic simulation at an anchor, what a likelihood's approximation gets wrong. */
interface Calibrator {
    /**
     * A likelihood without that error near the anchor. Every call uses the same random numbers.
     *
     * @param thorough whether to use all the paths; fewer do while the estimate is still on its way
     */
    Calibration at(Displacement anchor, boolean thorough, Work work);

    /** Whether the likelihood needs no change, so that only the width of the posterior is in question. */
    boolean isUnbiased();

    /** The result at one anchor. */
    record Calibration(
            Likelihood likelihood, Sandwich sandwich, long paths, List<String> doubts, List<String> warnings) {}
}
