package org.entromatch.inference.internal.run.findings;

/**
 * The cells measured at one time, beside as many simulated ones. The sd and its quantiles are NaN for a single cell.
 *
 * @param mean the data's, as is {@code sd}
 * @param meanQ5 a quantile of the mean of {@code n} simulated cells; {@code sdQ5} is one of their sd
 * @param cellQ5 a quantile of one simulated measurement
 */
public record Replicated(
        String condition,
        String observable,
        double time,
        double n,
        double mean,
        double meanQ5,
        double meanQ50,
        double meanQ95,
        double sd,
        double sdQ5,
        double sdQ50,
        double sdQ95,
        double cellQ5,
        double cellQ50,
        double cellQ95) {}
