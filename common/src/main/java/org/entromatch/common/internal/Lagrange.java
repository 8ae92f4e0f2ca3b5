package org.entromatch.common.internal;

import java.util.Arrays;

/** Interpolation by the polynomial through some neighbouring nodes. */
public final class Lagrange {
    /** A window has at most so many nodes on each side of a point. */
    public static final int REACH = 3;

    private Lagrange() {}

    /** The index of the last node that is not above a point, but never of the last of all. */
    public static int interval(double[] nodes, double x) {
        int found = Arrays.binarySearch(nodes, x);
        return Math.max(0, Math.min(nodes.length - 2, found < 0 ? -found - 2 : found));
    }

    /** The weight of each node of a window in the polynomial's value at a point, or in its first or second derivative. */
    public static double[] weights(double[] nodes, int first, int count, double x, int derivative) {
        double[] weights = new double[count];
        for (int k = 0; k < count; k++) {
            double value = 1;
            double slope = 0;
            double bend = 0;
            for (int m = 0; m < count; m++) {
                if (m != k) {
                    double gap = nodes[first + k] - nodes[first + m];
                    double factor = (x - nodes[first + m]) / gap;
                    bend = bend * factor + 2 * slope / gap;
                    slope = slope * factor + value / gap;
                    value *= factor;
                }
            }
            weights[k] = derivative == 0 ? value : derivative == 1 ? slope : bend;
        }
        return weights;
    }
}
