package org.entromatch.inference.internal.density;

import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Vectors;

/** A multivariate normal distribution with covariance {@code L Lᵀ}. It also serves as a sampler's metric. */
public final class Gaussian {
    private final double[] mean;
    private final DMatrixRMaj lower;

    private Gaussian(double[] mean, DMatrixRMaj lower) {
        this.mean = mean;
        this.lower = lower;
    }

    public static Gaussian of(double[] mean, double[][] covariance) {
        return of(mean, new DMatrixRMaj(covariance));
    }

    public static Gaussian of(double[] mean, DMatrixRMaj covariance) {
        // Rounding can leave a very narrow ridge's covariance just short of positive definite.
        for (double jitter : new double[] {0, 1e-14, 1e-11, 1e-8}) {
            DMatrixRMaj padded = covariance.copy();
            for (int i = 0; i < mean.length; i++) {
                padded.set(i, i, padded.get(i, i) * (1 + jitter));
            }
            var cholesky = DecompositionFactory_DDRM.chol(mean.length, true);
            if (cholesky.decompose(padded)) {
                return new Gaussian(mean.clone(), cholesky.getT(null));
            }
        }
        throw new NumericalException("a covariance of the parameters is not positive definite");
    }

    /** The exact reverse of {@link #mean()} and {@link #root()}. */
    public static Gaussian ofRoot(double[] mean, double[][] root) {
        return new Gaussian(mean.clone(), new DMatrixRMaj(root));
    }

    public static Gaussian standard(int dimension) {
        return new Gaussian(new double[dimension], CommonOps_DDRM.identity(dimension));
    }

    public int dimension() {
        return mean.length;
    }

    public double[] mean() {
        return mean.clone();
    }

    public double[][] covariance() {
        return CommonOps_DDRM.multTransB(lower, lower, null).get2DData();
    }

    /** An entry of {@code L}. */
    public double root(int row, int column) {
        return lower.get(row, column);
    }

    public double[][] root() {
        return lower.get2DData();
    }

    public Gaussian movedTo(double[] otherMean) {
        return new Gaussian(otherMean.clone(), lower);
    }

    /** The Gaussian with the same mean whose covariance, in this one's whitened coordinates, is given. */
    public Gaussian reshaped(DMatrixRMaj whitenedCovariance) {
        return of(mean, Matrices.sandwich(lower, whitenedCovariance));
    }

    /** {@code from + factor * L direction}: a step that is given in whitened coordinates. */
    public double[] move(double[] from, double factor, double[] direction) {
        int size = mean.length;
        double[] result = new double[size];
        for (int i = 0; i < size; i++) {
            double total = 0;
            for (int j = 0; j <= i; j++) {
                total += lower.data[i * size + j] * direction[j];
            }
            result[i] = from[i] + factor * total;
        }
        return result;
    }

    /** {@code L⁻¹ (position - mean)}. */
    public double[] whiten(double[] position) {
        int size = mean.length;
        double[] result = new double[size];
        for (int i = 0; i < size; i++) {
            double rest = position[i] - mean[i];
            for (int j = 0; j < i; j++) {
                rest -= lower.data[i * size + j] * result[j];
            }
            result[i] = rest / lower.data[i * size + i];
        }
        return result;
    }

    /** {@code Lᵀ gradient}: the same gradient, with respect to whitened coordinates. */
    public double[] whitenGradient(double[] gradient) {
        int size = mean.length;
        double[] result = new double[size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                result[j] += lower.data[i * size + j] * gradient[i];
            }
        }
        return result;
    }

    /** The inverse of {@link #whitenGradient}. */
    public double[] unwhitenGradient(double[] whitened) {
        int size = mean.length;
        double[] result = whitened.clone();
        for (int i = size - 1; i >= 0; i--) {
            result[i] /= lower.data[i * size + i];
            for (int j = 0; j < i; j++) {
                result[j] -= lower.data[i * size + j] * result[i];
            }
        }
        return result;
    }

    public double[] draw(RandomGenerator random) {
        return move(mean, 1, Vectors.standardNormal(mean.length, random));
    }

    /** The logarithm of the normalising constant, {@code ½ log det(2π covariance)}. */
    public double logVolume() {
        double total = 0.5 * mean.length * Math.log(2 * Math.PI);
        for (int i = 0; i < mean.length; i++) {
            total += Math.log(lower.get(i, i));
        }
        return total;
    }

    /**
     * With the moments of some points, whose weights sum to one. This one keeps a share, which holds the covariance
     * definite.
     */
    public Gaussian matched(List<double[]> points, double[] weights, double trust) {
        int size = mean.length;
        double[] shift = new double[size];
        double[][] covariance = new double[size][size];
        for (int k = 0; k < weights.length; k++) {
            double[] whitened = whiten(points.get(k));
            Vectors.addScaled(shift, trust * weights[k], whitened);
            for (int i = 0; i < size; i++) {
                Vectors.addScaled(covariance[i], trust * weights[k] * whitened[i], whitened);
            }
        }
        for (int i = 0; i < size; i++) {
            covariance[i][i] += 1 - trust;
            Vectors.addScaled(covariance[i], -shift[i], shift);
        }
        return reshaped(new DMatrixRMaj(covariance)).movedTo(move(mean, 1, shift));
    }

    /** Of each coordinate. */
    public double[] sds() {
        double[][] covariance = covariance();
        return IntStream.range(0, mean.length)
                .mapToDouble(i -> Math.sqrt(covariance[i][i]))
                .toArray();
    }

    /** The most that a step moves any coordinate, in its sds. */
    public double inSds(double[] step) {
        double[] sds = sds();
        return IntStream.range(0, sds.length)
                .mapToDouble(i -> Math.abs(step[i]) / sds[i])
                .max()
                .orElseThrow();
    }

    /** With every sd multiplied by a factor. */
    public Gaussian widened(double factor) {
        DMatrixRMaj root = lower.copy();
        CommonOps_DDRM.scale(factor, root);
        return new Gaussian(mean, root);
    }
}
