package org.entromatch.inference.internal.density;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Vectors;

/** Small dense matrices, for work outside hot loops. */
public final class Matrices {
    private Matrices() {}

    public static DMatrixRMaj product(DMatrixRMaj a, DMatrixRMaj b) {
        return CommonOps_DDRM.mult(a, b, null);
    }

    /** {@code outer * inner * outerᵀ}. */
    public static DMatrixRMaj sandwich(DMatrixRMaj outer, DMatrixRMaj inner) {
        return CommonOps_DDRM.multTransB(product(outer, inner), outer, null);
    }

    /** A function applied to the eigenvalues of a matrix's symmetric part. */
    public static DMatrixRMaj mapEigenvalues(DMatrixRMaj matrix, DoubleUnaryOperator function) {
        int size = matrix.numRows;
        var decomposition = DecompositionFactory_DDRM.eig(size, true, true);
        if (!decomposition.decompose(symmetricPart(matrix))) {
            throw new NumericalException("the eigenvalues of a covariance could not be computed");
        }
        var result = new DMatrixRMaj(size, size);
        for (int i = 0; i < size; i++) {
            DMatrixRMaj vector = decomposition.getEigenVector(i);
            double value = function.applyAsDouble(decomposition.getEigenvalue(i).real);
            CommonOps_DDRM.multAddTransB(value, vector, vector, result);
        }
        return result;
    }

    /** The eigenvalues of a matrix's symmetric part, in ascending order. */
    public static double[] eigenvalues(DMatrixRMaj matrix) {
        var found = DoubleStream.builder();
        mapEigenvalues(matrix, value -> {
            found.add(value);
            return value;
        });
        return found.build().sorted().toArray();
    }

    /** The sum of the outer products of the points' deviations from their mean. */
    public static DMatrixRMaj scatter(List<double[]> points) {
        double[] mean = mean(points);
        var result = new DMatrixRMaj(mean.length, mean.length);
        for (double[] point : points) {
            DMatrixRMaj deviation = DMatrixRMaj.wrap(mean.length, 1, Vectors.plus(point, -1, mean));
            CommonOps_DDRM.multAddTransB(deviation, deviation, result);
        }
        return result;
    }

    /** The shortest of the best solutions, so the columns need not be independent. */
    public static double[] leastSquares(double[][] design, double[] values) {
        var inverse = new DMatrixRMaj(design[0].length, design.length);
        CommonOps_DDRM.pinv(new DMatrixRMaj(design), inverse);
        return product(inverse, DMatrixRMaj.wrap(values.length, 1, values)).data;
    }

    public static double[] mean(List<double[]> points) {
        double[] mean = new double[points.get(0).length];
        points.forEach(point -> Vectors.addScaled(mean, 1.0 / points.size(), point));
        return mean;
    }

    private static DMatrixRMaj symmetricPart(DMatrixRMaj matrix) {
        return CommonOps_DDRM.add(0.5, matrix, 0.5, CommonOps_DDRM.transpose(matrix, null), null);
    }
}
