package org.entromatch.inference.internal.run.findings;

/**
 * One aspect of one observable, in the data against simulations.
 *
 * @param aspect {@code mean}, {@code spread}, {@code shape} (snapshots) or {@code autocorrelation} (tracks)
 * @param pValue the share of simulated data sets in which any check is as far off; below {@link #LEVEL} it has failed
 * @param worst where the data are furthest off, in words
 * @param score how far off they are there, in standard deviations of the simulations; positive if the data are higher
 */
public record PredictiveCheck(String observable, String aspect, double pValue, String worst, double score) {
    public static final double LEVEL = 0.01;

    public boolean failed() {
        return pValue < LEVEL;
    }
}
