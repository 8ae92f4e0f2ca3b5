package org.entromatch.forward.stability;

/**
 * One node of a grid of parameter values.
 *
 * @param values one for each axis of the grid
 * @param growthRate the largest real part of an eigenvalue at the most stable fixed point
 * @param mean by state, as is {@code sd}
 * @param failure why the mean and sd are NaN; otherwise empty
 */
public record ScanPoint(
        double[] values,
        Regime regime,
        int stableCount,
        double growthRate,
        double[] mean,
        double[] sd,
        String failure) {}
