package org.entromatch.inference.internal.density;

import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Vectors;

/**
 * A position with the log density there. Its arrays are never changed.
 *
 * @param gradient empty where only the value was asked for
 */
public record Point(double[] position, double value, double[] gradient) {
    private static final double[] NO_GRADIENT = {};

    /** A gradient that is not finite counts as a failed evaluation. */
    public static Point withGradient(LogDensity density, double[] position) {
        double[] gradient = new double[position.length];
        double value = density.at(position, gradient);
        boolean usable = Double.isFinite(value) && Double.isFinite(Vectors.dot(gradient, gradient));
        return new Point(position, usable ? value : Double.NEGATIVE_INFINITY, gradient);
    }

    public static Point valueOnly(LogDensity density, double[] position) {
        double value = density.at(position, null);
        return new Point(position, Double.isFinite(value) ? value : Double.NEGATIVE_INFINITY, NO_GRADIENT);
    }

    public boolean failed() {
        return value == Double.NEGATIVE_INFINITY;
    }
}
