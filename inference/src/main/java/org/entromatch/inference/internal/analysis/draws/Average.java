package org.entromatch.inference.internal.analysis.draws;

/** A sample's mean and variance. The variance has the divisor n - 1, and is zero for a single value. */
public record Average(double mean, double variance) {
    public static Average of(double[] values) {
        double offset = 0;
        for (double value : values) {
            offset += value - values[0];
        }
        double mean = values.length == 0 ? Double.NaN : values[0] + offset / values.length;
        double scatter = 0;
        for (double value : values) {
            scatter += (value - mean) * (value - mean);
        }
        return new Average(mean, scatter / Math.max(1, values.length - 1));
    }

    /** Of a variable whose logarithm is Gaussian with these moments. */
    public static Average ofLognormal(double logMean, double logVariance) {
        double mean = Math.exp(logMean + logVariance / 2);
        return new Average(mean, mean * mean * Math.expm1(logVariance));
    }

    public double sd() {
        return Math.sqrt(variance);
    }
}
