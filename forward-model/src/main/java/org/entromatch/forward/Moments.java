package org.entromatch.forward;

import java.util.List;

/**
 * A model's means and covariances over time.
 *
 * @param mean by time, then state
 * @param covariance by time, then the two states
 * @param warnings what a reader of these numbers should know
 */
public record Moments(
        List<String> names, double[] times, double[][] mean, double[][][] covariance, List<String> warnings) {
    public double sd(int time, int state) {
        return Math.sqrt(covariance[time][state][state]);
    }
}
