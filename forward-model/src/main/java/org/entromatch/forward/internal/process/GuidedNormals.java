package org.entromatch.forward.internal.process;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * Standard normals ξ that move a state x to {@code x + G ξ}, drawn with the later data in view: from their own density
 * times a power of the lookahead. That is a Gaussian of precision {@code I + GᵀΩG}.
 */
public final class GuidedNormals {
    private final int n;
    private final int m;
    private final double[] offset;
    private final double[] gain;
    private final double[] root;
    private final double logVolume;
    private final double[] fresh;

    private GuidedNormals(int n, double[] offset, double[] gain, double[] root, double logVolume) {
        this.n = n;
        m = offset.length;
        this.offset = offset;
        this.gain = gain;
        this.root = root;
        this.logVolume = logVolume;
        fresh = new double[m];
    }

    /** Null if the information gives no distribution. */
    public static @Nullable GuidedNormals of(DMatrixRMaj columns, Stretch.Lookahead information, double strength) {
        int m = columns.numCols;
        DMatrixRMaj pull = CommonOps_DDRM.multTransA(strength, columns, information.omega(), null);
        DMatrixRMaj root = CommonOps_DDRM.identity(m);
        CommonOps_DDRM.multAdd(pull, columns, root);
        if (MatrixFeatures_DDRM.hasUncountable(root) || !new CholeskyDecompositionInner_DDRM(true).decompose(root)) {
            return null;
        }
        TriangularSolver_DDRM.invertLower(root.data, m);
        DMatrixRMaj covariance = CommonOps_DDRM.multTransA(root, root, null);
        return new GuidedNormals(
                columns.numRows,
                CommonOps_DDRM.mult(
                                covariance, CommonOps_DDRM.multTransA(strength, columns, information.eta(), null), null)
                        .data,
                CommonOps_DDRM.mult(covariance, pull, null).data,
                root.data,
                IntStream.range(0, m).mapToDouble(j -> Math.log(root.get(j, j))).sum());
    }

    /** The offset, the gain and the root, each row by row, and then the root's log determinant. */
    double[] coefficients() {
        double[] all = Arrays.copyOf(offset, m + gain.length + root.length + 1);
        System.arraycopy(gain, 0, all, m, gain.length);
        System.arraycopy(root, 0, all, m + gain.length, root.length);
        all[all.length - 1] = logVolume;
        return all;
    }

    /** Draws them for one state, and returns the logarithm of their own density over that of the draw. */
    public double draw(double[] state, double[] normals, RandomGenerator random) {
        double logRatio = logVolume;
        for (int j = 0; j < m; j++) {
            fresh[j] = random.nextGaussian();
            logRatio += 0.5 * fresh[j] * fresh[j];
        }
        for (int j = 0; j < m; j++) {
            double normal = offset[j];
            for (int i = 0; i < n; i++) {
                normal -= gain[j * n + i] * state[i];
            }
            for (int k = j; k < m; k++) {
                normal += root[k * m + j] * fresh[k];
            }
            normals[j] = normal;
            logRatio -= 0.5 * normal * normal;
        }
        return logRatio;
    }
}
