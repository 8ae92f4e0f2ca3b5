package org.entromatch.inference.internal.likelihood;

import java.util.Arrays;

/** The Gaussian of the measurements at one time, errors included; or its adjoint. */
public record GaussianPrediction(double[] mean, double[][] covariance) {
    public static GaussianPrediction zero(int observables) {
        return new GaussianPrediction(new double[observables], new double[observables][observables]);
    }

    public void clear() {
        Arrays.fill(mean, 0);
        for (double[] row : covariance) {
            Arrays.fill(row, 0);
        }
    }

    public void set(GaussianPrediction other) {
        System.arraycopy(other.mean, 0, mean, 0, mean.length);
        for (int i = 0; i < mean.length; i++) {
            System.arraycopy(other.covariance[i], 0, covariance[i], 0, mean.length);
        }
    }
}
