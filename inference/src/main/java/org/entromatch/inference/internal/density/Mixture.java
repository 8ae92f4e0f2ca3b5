package org.entromatch.inference.internal.density;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.entromatch.common.internal.Vectors;
import org.jspecify.annotations.Nullable;

/** A weighted sum of densities. The weights sum to one. */
public record Mixture(double[] weights, List<Reference> parts) implements Reference {
    @Override
    public int dimension() {
        return parts.get(0).dimension();
    }

    @Override
    public double at(double[] position, double @Nullable [] gradientOut) {
        double[][] gradients = new double[weights.length][gradientOut == null ? 0 : position.length];
        double[] logs = new double[weights.length];
        Arrays.setAll(
                logs, k -> Math.log(weights[k]) + parts.get(k).at(position, gradientOut == null ? null : gradients[k]));
        double total = Vectors.logSumExp(logs);
        if (gradientOut != null) {
            Arrays.fill(gradientOut, 0);
            for (int k = 0; k < logs.length; k++) {
                if (Double.isFinite(logs[k])) {
                    Vectors.addScaled(gradientOut, Math.exp(logs[k] - total), gradients[k]);
                }
            }
        }
        return total;
    }

    @Override
    public double[] draw(RandomGenerator random) {
        double rest = random.nextDouble();
        int k = 0;
        while (k < weights.length - 1 && rest >= weights[k]) {
            rest -= weights[k];
            k++;
        }
        return parts.get(k).draw(random);
    }
}
