package org.entromatch.inference.internal.analysis.draws;

import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;
import org.entromatch.forward.internal.observation.WorkingScale;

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

    /** Of a variable that is Gaussian on a scale, with these moments there. */
    public static Average ofGaussian(WorkingScale scale, double mean, double variance) {
        double natural = scale.invert(scale == WorkingScale.LOG ? mean + variance / 2 : mean);
        return new Average(natural, scale == WorkingScale.LOG ? natural * natural * Math.expm1(variance) : variance);
    }

    public double sd() {
        return Math.sqrt(variance);
    }

    /** Evenly spread quantiles of a standard Gaussian. */
    public static double[] normalScores(int count) {
        return IntStream.range(0, count)
                .mapToDouble(i -> Math.sqrt(2) * Erf.erfInv((2.0 * i + 1) / count - 1))
                .toArray();
    }
}
