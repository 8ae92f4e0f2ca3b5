package org.entromatch.export.internal.figure;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.entromatch.common.internal.Quantiles;

/** Heights between edges. */
public record Histogram(double[] edges, double[] heights) {
    private static final double TAIL = 0.001;

    /** Even bins over all but the farthest of some values. Whole numbers get bins of whole numbers. */
    public static double[] edgesFor(double[] values, int bins) {
        double[] sorted =
                Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
        if (sorted.length == 0) {
            return new double[] {0, 1};
        }
        double low = Quantiles.at(sorted, TAIL);
        double high = Quantiles.at(sorted, 1 - TAIL);
        if (high - low < 1e9 && Arrays.stream(sorted).allMatch(value -> value == Math.rint(value))) {
            low = Math.rint(low);
            high = Math.rint(high);
            double width = Math.ceil((high - low + 1) / bins);
            int count = (int) Math.ceil((high - low + 1) / width);
            return Curves.even(low - 0.5, low - 0.5 + count * width, count + 1);
        }
        double margin = high > low ? 0 : 0.01 * Math.abs(low) + Double.MIN_NORMAL;
        return Curves.even(low - margin, high + margin, bins + 1);
    }

    /** The density of values over even edges. Values outside them count towards the total. */
    public static Histogram of(double[] values, double[] edges) {
        int bins = edges.length - 1;
        double width = (edges[bins] - edges[0]) / bins;
        double[] heights = new double[bins];
        for (double value : values) {
            if (value >= edges[0] && value <= edges[bins]) {
                heights[Math.min(bins - 1, (int) ((value - edges[0]) / width))] += 1 / (width * values.length);
            }
        }
        return new Histogram(edges, heights);
    }

    public double tallest() {
        return Arrays.stream(heights).max().orElse(0);
    }

    double[] outlineX() {
        return IntStream.range(0, 2 * edges.length)
                .mapToDouble(i -> edges[i / 2])
                .toArray();
    }

    double[] outlineY() {
        return IntStream.range(0, 2 * edges.length)
                .mapToDouble(i -> i == 0 || i == 2 * edges.length - 1 ? 0 : heights[(i - 1) / 2])
                .toArray();
    }
}
