package org.entromatch.inference.internal.analysis.check;

import java.util.Arrays;

/** The statistics of one observable's innovations. They add up over cells, and all but the count expect zero. */
final class InnovationSums {
    /** The sums over successive parts of a track come first. */
    static final int PARTS = 5;

    static final int COUNT = PARTS;

    /** The sum of z² - 1; the sum of products at lag k lies k further on. */
    static final int SQUARES = PARTS + 1;

    static final int LAGS = 10;

    /**
     * A track's first innovation, squashed. It alone shows a level that the filter then learns from the cell itself.
     * The squashing keeps a spread that has grown to cover a wrong level from hiding it.
     */
    static final int FIRST = SQUARES + LAGS + 1;

    /** The largest size of an innovation, unclipped. It is the one statistic that is no sum. */
    static final int LARGEST = FIRST + 1;

    static final int SIZE = LARGEST + 1;

    /** One wild innovation, as near an extinction, would otherwise drown all others. */
    private static final double CLIP = 4;

    private InnovationSums() {}

    /** From innovations by row and observable, {@link #SIZE} sums for each observable in turn. */
    static double[] of(double[][] innovations) {
        double[] sums = new double[SIZE * innovations[0].length];
        double[] earlier = new double[innovations.length];
        for (int first = 0; first < sums.length; first += SIZE) {
            int count = 0;
            for (int row = 0; row < innovations.length; row++) {
                double z = Math.max(-CLIP, Math.min(CLIP, innovations[row][first / SIZE]));
                if (!Double.isNaN(z)) {
                    sums[first + row * PARTS / innovations.length] += z;
                    sums[first + SQUARES] += z * z - 1;
                    sums[first + FIRST] += count == 0 ? Math.tanh(2 * z) : 0;
                    sums[first + LARGEST] = Math.max(sums[first + LARGEST], Math.abs(innovations[row][first / SIZE]));
                    for (int lag = 1; lag <= Math.min(LAGS, count); lag++) {
                        sums[first + SQUARES + lag] += z * earlier[count - lag];
                    }
                    earlier[count++] = z;
                }
            }
            sums[first + COUNT] = count;
        }
        return sums;
    }

    static double autocorrelation(double[] sums, int first, int lag) {
        return sums[first + SQUARES + lag] / (sums[first + SQUARES] + sums[first + COUNT]);
    }

    /** Takes in a multiple of one cell's statistics. */
    static void add(double[] total, double factor, double[] sums) {
        Arrays.setAll(
                total,
                i -> i % SIZE == LARGEST ? Math.max(total[i], factor > 0 ? sums[i] : 0) : total[i] + factor * sums[i]);
    }
}
