package org.entromatch.inference.internal.correction;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.density.Matrices;
import org.entromatch.inference.internal.likelihood.GaussianPrediction;

/**
 * The gradient of one cell's Gaussian log density, as a function of its residual r:
 * {@code m'ᵀ S⁻¹ r + ½ rᵀ S⁻¹ S' S⁻¹ r}, up to a constant, for the derivative along each axis.
 */
final class CellScore {
    private final int[] observed;
    private final double[] mean;
    private final double[][] linear;
    private final DMatrixRMaj[] quadratic;
    private final DMatrixRMaj information;

    CellScore(int[] observed, GaussianPrediction prediction, List<GaussianPrediction> derivatives) {
        this.observed = observed;
        mean = prediction.mean();
        int axes = derivatives.size();
        DMatrixRMaj precision = Cholesky.precision(prediction.covariance(), observed);
        List<GaussianPrediction> seen =
                derivatives.stream().map(this::observedPart).toList();
        linear = new double[axes][];
        quadratic = new DMatrixRMaj[axes];
        information = new DMatrixRMaj(axes, axes);
        for (int a = 0; a < axes; a++) {
            linear[a] = Matrices.product(
                            precision,
                            DMatrixRMaj.wrap(mean.length, 1, seen.get(a).mean()))
                    .data;
            quadratic[a] =
                    Matrices.sandwich(precision, new DMatrixRMaj(seen.get(a).covariance()));
            for (int b = 0; b < axes; b++) {
                double spread = Vectors.dot(
                        quadratic[a].data, new DMatrixRMaj(seen.get(b).covariance()).data);
                information.set(a, b, Vectors.dot(linear[a], seen.get(b).mean()) + spread / 2);
            }
        }
    }

    private GaussianPrediction observedPart(GaussianPrediction whole) {
        GaussianPrediction part = GaussianPrediction.zero(mean.length);
        for (int i : observed) {
            part.mean()[i] = whole.mean()[i];
            for (int j : observed) {
                part.covariance()[i][j] = whole.covariance()[i][j];
            }
        }
        return part;
    }

    /** The expected curvature that one cell gives. */
    DMatrixRMaj information() {
        return information;
    }

    /** Adds the weighted score of these values, averaged over further errors with these variances. */
    void add(double weight, double[] values, double[] errorVariances, double[] score) {
        for (int axis = 0; axis < linear.length; axis++) {
            double total = 0;
            for (int i : observed) {
                double row = 0;
                for (int j : observed) {
                    row += quadratic[axis].unsafe_get(i, j) * (values[j] - mean[j]);
                }
                total += (values[i] - mean[i]) * (linear[axis][i] + row / 2)
                        + quadratic[axis].unsafe_get(i, i) * errorVariances[i] / 2;
            }
            score[axis] += weight * total;
        }
    }
}
