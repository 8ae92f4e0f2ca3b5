package org.entromatch.inference.internal.correction;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Cholesky's factor of a covariance that may be singular, which the libraries' factorisations refuse. */
final class Cholesky {
    private Cholesky() {}

    /** A variable that is not usable, or that those before it determine, gets a column of zeros. */
    static double[][] lower(double[][] covariance, boolean[] usable) {
        int k = usable.length;
        double[][] lower = new double[k][k];
        for (int i = 0; i < k; i++) {
            for (int j = 0; usable[i] && j <= i; j++) {
                double rest = covariance[i][j];
                for (int l = 0; l < j; l++) {
                    rest -= lower[i][l] * lower[j][l];
                }
                if (j < i) {
                    lower[i][j] = lower[j][j] == 0 ? 0 : rest / lower[j][j];
                } else {
                    lower[i][i] = rest > 1e-9 * covariance[i][i] ? Math.sqrt(rest) : 0;
                }
            }
        }
        return lower;
    }

    /** The inverse of the covariance among some variables, with zeros for all others and for those it determines. */
    static DMatrixRMaj precision(double[][] covariance, int[] among) {
        int k = covariance.length;
        boolean[] usable = new boolean[k];
        Arrays.stream(among).forEach(i -> usable[i] = true);
        double[][] lower = lower(covariance, usable);
        DMatrixRMaj inverse = new DMatrixRMaj(k, k);
        for (int i = 0; i < k; i++) {
            for (int j = 0; lower[i][i] > 0 && j <= i; j++) {
                double rest = i == j ? 1 : 0;
                for (int l = j; l < i; l++) {
                    rest -= lower[i][l] * inverse.get(l, j);
                }
                inverse.set(i, j, rest / lower[i][i]);
            }
        }
        return CommonOps_DDRM.multTransA(inverse, inverse, null);
    }
}
