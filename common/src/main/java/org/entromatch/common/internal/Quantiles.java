package org.entromatch.common.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** The 5 %, 50 % and 95 % quantiles of a sample. */
public record Quantiles(double q5, double q50, double q95) {
    public static final Quantiles NONE = new Quantiles(Double.NaN, Double.NaN, Double.NaN);

    /** The half-width of a Gaussian's 90 % interval, in standard deviations. */
    public static final double Z95 = 1.6448536269514722;

    /** Values that are NaN are left out. */
    public static Quantiles of(double[] values) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        int size = sorted.length;
        while (size > 0 && Double.isNaN(sorted[size - 1])) {
            size--;
        }
        sorted = Arrays.copyOf(sorted, size);
        return size == 0 ? NONE : new Quantiles(at(sorted, 0.05), at(sorted, 0.5), at(sorted, 0.95));
    }

    /** Of values with weights that sum to one. */
    public static Quantiles weighted(double[] values, double[] weights) {
        double[] found = new double[3];
        double[] levels = {0.05, 0.5, 0.95};
        double below = 0;
        int next = 0;
        for (int k : IntStream.range(0, values.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> values[i]))
                .toList()) {
            for (below += weights[k]; next < levels.length && below >= levels[next]; next++) {
                found[next] = values[k];
            }
        }
        return new Quantiles(found[0], found[1], found[2]);
    }

    /** Any quantile, by linear interpolation between order statistics, as in NumPy and R. */
    public static double at(double[] sorted, double probability) {
        double place = probability * (sorted.length - 1);
        int below = (int) place;
        return place == below ? sorted[below] : sorted[below] + (place - below) * (sorted[below + 1] - sorted[below]);
    }
}
