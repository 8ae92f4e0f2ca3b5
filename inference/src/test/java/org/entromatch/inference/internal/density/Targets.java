package org.entromatch.inference.internal.density;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Vectors;

/** Log densities whose answers are known. */
public final class Targets {
    private Targets() {}

    /** A value, and the gradient written into the second argument. */
    public interface Formula {
        double at(double[] x, double[] gradient);
    }

    public static LogDensity of(int dimension, Formula formula) {
        return new LogDensity() {
            @Override
            public int dimension() {
                return dimension;
            }

            @Override
            public double at(double[] position, double[] gradientOut) {
                double[] gradient = gradientOut == null ? new double[dimension] : gradientOut;
                Arrays.fill(gradient, 0);
                return formula.at(position, gradient);
            }
        };
    }

    /** Means 1, 2, ..., sds that fall geometrically from 1 to {@code narrowest}, and neighbours correlated by 0.9. */
    public static Gaussian ridge(int dimension, double narrowest) {
        double[] mean = new double[dimension];
        double[][] covariance = new double[dimension][dimension];
        for (int i = 0; i < dimension; i++) {
            mean[i] = i + 1;
            for (int j = 0; j < dimension; j++) {
                covariance[i][j] = Math.pow(0.9, Math.abs(i - j)) * Math.pow(narrowest, (i + j) / (dimension - 1.0));
            }
        }
        return Gaussian.of(mean, covariance);
    }

    public static Gaussian ball(double sd, double... mean) {
        double[][] covariance = new double[mean.length][mean.length];
        for (int i = 0; i < mean.length; i++) {
            covariance[i][i] = sd * sd;
        }
        return Gaussian.of(mean, covariance);
    }

    public static LogDensity gaussian(Gaussian gaussian) {
        return mixture(new double[] {1}, gaussian);
    }

    /** Its integral is the sum of the weights. */
    public static LogDensity mixture(double[] weights, Gaussian... parts) {
        return of(parts[0].dimension(), (x, gradient) -> {
            double[] logs = new double[parts.length];
            for (int k = 0; k < parts.length; k++) {
                double[] z = parts[k].whiten(x);
                logs[k] = Math.log(weights[k]) - 0.5 * Vectors.dot(z, z) - parts[k].logVolume();
            }
            double[] shares = Vectors.shares(logs);
            for (int k = 0; k < parts.length; k++) {
                Vectors.addScaled(gradient, -shares[k], parts[k].unwhitenGradient(parts[k].whiten(x)));
            }
            return Vectors.logSumExp(logs);
        });
    }

    /** x ~ normal(0, 1) and y ~ normal(x², 0.5): y has mean 1 and variance 2.25. */
    public static LogDensity banana() {
        return of(2, (x, gradient) -> {
            double z = (x[1] - x[0] * x[0]) / 0.5;
            gradient[0] = -x[0] + 4 * z * x[0];
            gradient[1] = -2 * z;
            return -0.5 * (x[0] * x[0] + z * z);
        });
    }

    /** v ~ normal(0, sd), and the other coordinates ~ normal(0, exp(v/2)). */
    public static LogDensity funnel(int dimension, double sd) {
        return of(dimension, (x, gradient) -> {
            double value = -0.5 * x[0] * x[0] / (sd * sd);
            gradient[0] = -x[0] / (sd * sd);
            for (int i = 1; i < dimension; i++) {
                double squared = x[i] * x[i] * Math.exp(-x[0]);
                value -= 0.5 * (squared + x[0]);
                gradient[0] += 0.5 * (squared - 1);
                gradient[i] = -x[i] * Math.exp(-x[0]);
            }
            return Double.isNaN(value) ? Double.NEGATIVE_INFINITY : value;
        });
    }

    /** Greatest, at zero, where every coordinate is one. */
    public static LogDensity rosenbrock(int dimension) {
        return of(dimension, (x, gradient) -> {
            double value = 0;
            for (int i = 0; i + 1 < dimension; i++) {
                double gap = x[i + 1] - x[i] * x[i];
                value -= 100 * gap * gap + (1 - x[i]) * (1 - x[i]);
                gradient[i] += 400 * gap * x[i] + 2 * (1 - x[i]);
                gradient[i + 1] -= 200 * gap;
            }
            return value;
        });
    }

    /** A density whose evaluation fails outside a region. */
    public static LogDensity restricted(LogDensity density, Predicate<double[]> region) {
        return of(density.dimension(), (x, g) -> region.test(x) ? density.at(x, g) : Double.NEGATIVE_INFINITY);
    }

    /** A density with rough errors in value and gradient, like those of an adaptive solver. */
    public static LogDensity noisy(LogDensity density, double size) {
        return of(density.dimension(), (x, gradient) -> {
            var random = new SplittableRandom(Arrays.hashCode(x));
            double value = density.at(x, gradient) + size * random.nextGaussian();
            Vectors.addScaled(gradient, size, Vectors.standardNormal(x.length, random));
            return value;
        });
    }
}
