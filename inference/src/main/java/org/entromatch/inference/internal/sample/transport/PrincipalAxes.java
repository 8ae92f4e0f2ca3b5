package org.entromatch.inference.internal.sample.transport;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.density.Gaussian;

/**
 * Coordinates in which a Gaussian has mean zero and no correlation. The first is the widest original coordinate, the
 * second the widest of what that leaves unexplained, and so on. A ridge seldom folds back over its widest parameter.
 *
 * @param sds the Gaussian's width along each axis
 */
record PrincipalAxes(double[] origin, double[][] axes, double[] sds) implements Warp {
    /** Gram-Schmidt on the rows of the covariance's root, the longest first. It preserves volume. */
    static PrincipalAxes of(Gaussian gaussian) {
        int size = gaussian.dimension();
        double[][] rows = new double[size][size];
        for (int i = 0; i < size; i++) {
            int row = i;
            Arrays.setAll(rows[i], j -> gaussian.root(row, j));
        }
        double[][] axes = new double[size][size];
        double[] sds = new double[size];
        for (int k = 0; k < size; k++) {
            double[] widest = Collections.max(Arrays.asList(rows), Comparator.comparingDouble(r -> Vectors.dot(r, r)))
                    .clone();
            double variance = Vectors.dot(widest, widest);
            sds[k] = Math.sqrt(variance);
            for (int i = 0; i < size; i++) {
                axes[k][i] = Vectors.dot(rows[i], widest) / variance;
                Vectors.addScaled(rows[i], -axes[k][i], widest);
            }
        }
        return new PrincipalAxes(gaussian.mean(), axes, sds);
    }

    @Override
    public double[] apply(double[] position) {
        double[] result = origin.clone();
        for (int i = 0; i < axes.length; i++) {
            Vectors.addScaled(result, position[i], axes[i]);
        }
        return result;
    }

    @Override
    public LogDensity pull(LogDensity density) {
        double[] gradient = new double[density.dimension()];
        return LogDensity.of(
                gradient.length,
                (position, gradientOut) -> {
                    double value = density.at(apply(position), gradientOut == null ? null : gradient);
                    if (gradientOut != null) {
                        Arrays.setAll(gradientOut, i -> Vectors.dot(axes[i], gradient));
                    }
                    return value;
                },
                density::loosen);
    }
}
