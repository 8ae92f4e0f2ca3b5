package org.entromatch.inference.internal.likelihood.mixture;

import org.entromatch.common.internal.Packed;
import org.entromatch.common.internal.Vectors;

/** The mean and covariance of a mixture of equal weights, with their adjoint. All Gaussians are {@link Packed}. */
final class PooledGaussian {
    private final int k;
    private final double[][] components;
    private final double[] packed;

    PooledGaussian(int k, double[][] components) {
        this.k = k;
        this.components = components;
        packed = new double[Packed.size(k)];
        for (double[] component : components) {
            Vectors.addScaled(packed, 1.0 / components.length, component);
        }
        for (double[] component : components) {
            for (int i = 0; i < k; i++) {
                for (int j = 0; j <= i; j++) {
                    packed[Packed.index(k, i, j)] +=
                            (component[i] - packed[i]) * (component[j] - packed[j]) / components.length;
                }
            }
        }
    }

    double[] packed() {
        return packed;
    }

    /** Adds to the components' adjoints. The deviations sum to zero, so the pooled mean adds nothing through them. */
    void pullBack(double[] adjoint, double[][] ofComponents) {
        for (int c = 0; c < components.length; c++) {
            Vectors.addScaled(ofComponents[c], 1.0 / components.length, adjoint);
            for (int i = 0; i < k; i++) {
                for (int j = 0; j <= i; j++) {
                    double share = adjoint[Packed.index(k, i, j)] / components.length;
                    ofComponents[c][i] += share * (components[c][j] - packed[j]);
                    ofComponents[c][j] += share * (components[c][i] - packed[i]);
                }
            }
        }
    }
}
