package org.entromatch.inference.internal.likelihood;

import java.util.List;

/**
 * Where a likelihood's numerical settings must hold, and what they may cost.
 *
 * @param points parameters as written; the first is the most typical
 * @param precise whether the value itself is wanted, and not only how it changes between the points
 * @param maxCost of one evaluation, as {@link ExactLikelihood#cost} counts
 */
public record Anchors(List<double[]> points, boolean precise, double maxCost, long seed) {
    /** About a minute: what a method that the user has named may take. */
    public static final double PATIENT = 6e10;

    public double[] centre() {
        return points.get(0);
    }

    public Anchors at(List<double[]> others) {
        return new Anchors(others, precise, maxCost, seed);
    }
}
