package org.entromatch.inference.internal.correction;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.Matrices;
import org.entromatch.inference.internal.density.Point;

/**
 * The sandwich (White 1982) spread of an estimate from a likelihood that is not the data's own: {@code A⁻¹ (J + M + P)
 * A⁻¹} with {@code A = H + P} and the prior's precision P. All matrices are in the anchor's whitened coordinates.
 *
 * @param information H, the expected curvature of the log-likelihood
 * @param scatter J, the covariance of its gradient over data sets
 * @param monteCarlo M, the covariance of the error that the simulation leaves in that gradient
 */
record Sandwich(Displacement anchor, DMatrixRMaj information, DMatrixRMaj scatter, DMatrixRMaj monteCarlo) {
    /** A noisy J may not narrow a posterior's variance below this share. */
    private static final double NARROWEST = 0.25;

    /** A posterior's Gaussian, with this spread. */
    Gaussian spread(Gaussian posterior, boolean withMonteCarlo) {
        DMatrixRMaj excess = CommonOps_DDRM.subtract(scatter, information, null);
        if (withMonteCarlo) {
            CommonOps_DDRM.addEquals(excess, monteCarlo);
        }
        DMatrixRMaj root = curvature(0.5);
        DMatrixRMaj inverseRoot = curvature(-0.5);
        DMatrixRMaj widening = Matrices.mapEigenvalues(
                Matrices.sandwich(inverseRoot, excess), value -> Math.sqrt(Math.max(NARROWEST, 1 + value)));
        DMatrixRMaj whitened = Matrices.product(Matrices.product(inverseRoot, widening), root);
        DMatrixRMaj inverseAxes = axes();
        CommonOps_DDRM.invert(inverseAxes);
        DMatrixRMaj map = Matrices.product(Matrices.product(axes(), whitened), inverseAxes);
        return Gaussian.of(posterior.mean(), Matrices.sandwich(map, new DMatrixRMaj(posterior.covariance())));
    }

    /** The sd that the simulation's own error gives each coordinate of the estimate. */
    double[] monteCarloSds() {
        DMatrixRMaj covariance = Matrices.sandwich(Matrices.product(axes(), curvature(-1)), monteCarlo);
        return IntStream.range(0, covariance.numRows)
                .mapToDouble(i -> Math.sqrt(Math.max(0, covariance.get(i, i))))
                .toArray();
    }

    /** A power of A. */
    private DMatrixRMaj curvature(double power) {
        double[] position = anchor.anchor().mean();
        double[] prior = new double[position.length];
        Arrays.setAll(prior, i -> {
            DoubleUnaryOperator slope = step -> Point.withGradient(
                            anchor.priors(), Vectors.plus(position, step, Vectors.unit(position.length, i)))
                    .gradient()[i];
            return Math.max(0, (slope.applyAsDouble(-0.01) - slope.applyAsDouble(0.01)) / 0.02);
        });
        DMatrixRMaj total = Matrices.sandwich(CommonOps_DDRM.transpose(axes(), null), CommonOps_DDRM.diag(prior));
        CommonOps_DDRM.addEquals(total, information);
        return Matrices.mapEigenvalues(total, value -> Math.pow(Math.max(value, 0.01), power));
    }

    private DMatrixRMaj axes() {
        int size = anchor.dimension();
        double[][] columns = new double[size][size];
        Arrays.setAll(columns, i -> anchor.anchor().move(new double[size], 1, Vectors.unit(size, i)));
        return CommonOps_DDRM.transpose(new DMatrixRMaj(columns), null);
    }
}
