package org.entromatch.inference.internal.search;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.Matrices;
import org.entromatch.inference.internal.density.Point;

/**
 * The second derivatives of a log density at a point.
 *
 * @param precision the negative Hessian as measured, which need not be positive definite
 * @param gaussian centred on the point with the inverse of that as its covariance, made positive and bounded
 * @param definite whether the density curves down in every direction
 */
public record Curvature(double[][] precision, Gaussian gaussian, boolean definite) {
    /** The differencing step, in standard deviations. */
    private static final double STEP = 0.05;

    private static final double FIRST_SD = 2e-3;
    private static final double WIDEST_SD = 30;
    private static final double MAX_GROWTH = 100;
    private static final int MAX_PASSES = 6;

    /**
     * Central differences of the gradient. Each pass steps along the axes that the last one found, so the solver's
     * noise in a narrow direction does not swamp the curvature of a wide one. It costs four to twelve gradients a
     * dimension.
     */
    public static Curvature at(LogDensity density, double[] position) {
        int size = position.length;
        DMatrixRMaj first = CommonOps_DDRM.identity(size);
        CommonOps_DDRM.scale(FIRST_SD * FIRST_SD, first);
        return near(density, Gaussian.of(position, first));
    }

    /** At the mean of a Gaussian that resembles the density. If it does so closely, one pass is enough. */
    public static Curvature near(LogDensity density, Gaussian guess) {
        int size = guess.dimension();
        Gaussian axes = guess;
        for (int pass = 1; ; pass++) {
            DMatrixRMaj whitened = differences(density, axes);
            double[] eigenvalues = Matrices.eigenvalues(whitened);
            Gaussian next = bounded(axes.reshaped(Matrices.mapEigenvalues(
                    whitened, value -> 1 / Math.max(Math.abs(value), 1 / (MAX_GROWTH * MAX_GROWTH)))));
            if (pass == MAX_PASSES || (eigenvalues[0] > 0.25 && eigenvalues[size - 1] < 4)) {
                return new Curvature(unwhiten(whitened, axes), next, eigenvalues[0] > 0.01);
            }
            axes = next;
        }
    }

    /** The same curvature, taken to hold at a nearby point. */
    Curvature movedTo(double[] position) {
        return new Curvature(precision, gaussian.movedTo(position), definite);
    }

    /** The negative Hessian in whitened coordinates. */
    private static DMatrixRMaj differences(LogDensity density, Gaussian axes) {
        int size = axes.dimension();
        double[][] rows = new double[size][];
        for (int i = 0; i < size; i++) {
            double[] axis = new double[size];
            axis[i] = 1;
            rows[i] = gradientFall(density, axes, axis);
        }
        return Matrices.mapEigenvalues(new DMatrixRMaj(rows), value -> value);
    }

    private static double[] gradientFall(LogDensity density, Gaussian axes, double[] axis) {
        for (double step = STEP; step > 1e-3 * STEP; step /= 8) {
            Point behind = Point.withGradient(density, axes.move(axes.mean(), -step, axis));
            Point ahead = Point.withGradient(density, axes.move(axes.mean(), step, axis));
            if (!behind.failed() && !ahead.failed()) {
                return Vectors.times(
                        0.5 / step, axes.whitenGradient(Vectors.plus(behind.gradient(), -1, ahead.gradient())));
            }
        }
        // The point lies against a region that cannot be solved: this axis keeps its length, and counts as no peak.
        return Vectors.times(-1, axis);
    }

    private static Gaussian bounded(Gaussian gaussian) {
        var covariance = new DMatrixRMaj(gaussian.covariance());
        double widest = WIDEST_SD * WIDEST_SD;
        if (CommonOps_DDRM.trace(covariance) <= widest) {
            return gaussian;
        }
        return Gaussian.of(
                gaussian.mean(),
                Matrices.mapEigenvalues(covariance, value -> Math.max(1e-12, Math.min(value, widest))));
    }

    private static double[][] unwhiten(DMatrixRMaj whitened, Gaussian axes) {
        double[][] half =
                Arrays.stream(whitened.get2DData()).map(axes::unwhitenGradient).toArray(double[][]::new);
        return Arrays.stream(
                        CommonOps_DDRM.transpose(new DMatrixRMaj(half), null).get2DData())
                .map(axes::unwhitenGradient)
                .toArray(double[][]::new);
    }
}
