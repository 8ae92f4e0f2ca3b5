package org.entromatch.inference.internal.correction;

import java.util.Arrays;
import org.entromatch.inference.internal.likelihood.GaussianPrediction;

/**
 * What turns a predicted Gaussian (m, S) into a simulated one (a, B): a shift {@code a - m} of the mean, and a factor
 * {@code L = B^½ S^-½} for the covariance {@code L S Lᵀ}. The roots are Cholesky's, so units do not matter.
 */
record Offset(double[] shift, double[][] factor) {
    static Offset between(GaussianPrediction predicted, GaussianPrediction simulated) {
        int k = predicted.mean().length;
        double[] shift = new double[k];
        boolean[] usable = new boolean[k];
        for (int i = 0; i < k; i++) {
            double miss = simulated.mean()[i] - predicted.mean()[i];
            usable[i] = Double.isFinite(
                    miss + predicted.covariance()[i][i] + simulated.covariance()[i][i]);
            // A value that is certain is known better than any simulation can tell.
            shift[i] =
                    usable[i] && (predicted.covariance()[i][i] > 0 || simulated.covariance()[i][i] > 0) ? miss : 0;
        }
        double[][] from = Cholesky.lower(predicted.covariance(), usable);
        double[][] to = Cholesky.lower(simulated.covariance(), usable);
        for (int j = 0; j < k; j++) {
            // A variance that only one side has cannot be scaled to the other.
            if (from[j][j] == 0 || to[j][j] == 0) {
                from[j][j] = from[j][j] == 0 ? 1 : from[j][j];
                to[j][j] = from[j][j];
            }
        }
        double[][] factor = new double[k][k];
        for (int i = 0; i < k; i++) {
            for (int j = i; j >= 0; j--) {
                double rest = to[i][j];
                for (int l = j + 1; l <= i; l++) {
                    rest -= factor[i][l] * from[l][j];
                }
                factor[i][j] = rest / from[j][j];
            }
        }
        return new Offset(shift, factor);
    }

    static Offset zero(int observables) {
        return new Offset(new double[observables], new double[observables][observables]);
    }

    void add(double weight, Offset other) {
        for (int i = 0; i < shift.length; i++) {
            shift[i] += weight * other.shift[i];
            for (int j = 0; j <= i; j++) {
                factor[i][j] += weight * other.factor[i][j];
            }
        }
    }

    double dot(Offset other) {
        double total = 0;
        for (int i = 0; i < shift.length; i++) {
            total += shift[i] * other.shift[i];
            for (int j = 0; j <= i; j++) {
                total += factor[i][j] * other.factor[i][j];
            }
        }
        return total;
    }

    void clear() {
        Arrays.fill(shift, 0);
        for (double[] row : factor) {
            Arrays.fill(row, 0);
        }
    }
}
