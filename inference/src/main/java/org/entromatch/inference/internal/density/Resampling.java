package org.entromatch.inference.internal.density;

import java.util.function.DoublePredicate;
import java.util.random.RandomGenerator;
import org.entromatch.common.internal.Vectors;

/** Importance weights, and drawing particles by them. */
public final class Resampling {
    private Resampling() {}

    /** Kish's effective size of weights that sum to one. */
    public static double effectiveSize(double[] weights) {
        return 1 / Vectors.dot(weights, weights);
    }

    /**
     * The largest power of some ratios, up to a limit, that keeps an effective size. Bisection is on the log scale, as
     * first powers are minute.
     */
    public static double largestPower(double[] logRatios, double limit, double wanted) {
        DoublePredicate keeps = power -> effectiveSize(Vectors.shares(Vectors.times(power, logRatios))) >= wanted;
        if (keeps.test(limit)) {
            return limit;
        }
        double low = Double.MIN_NORMAL;
        double high = limit;
        for (int i = 0; i < 20; i++) {
            double middle = Math.sqrt(low) * Math.sqrt(high);
            if (keeps.test(middle)) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** Each new particle's parent, by systematic resampling (Kitagawa 1996). Relatives lie side by side. */
    public static int[] systematic(double[] weights, RandomGenerator random) {
        return systematic(weights, weights.length, random);
    }

    /** The same for so many new particles. */
    public static int[] systematic(double[] weights, int count, RandomGenerator random) {
        int[] parents = new int[count];
        double offset = 1 - random.nextDouble();
        int last = weights.length - 1;
        while (weights[last] == 0) {
            last--;
        }
        int parent = 0;
        double reach = weights[0];
        for (int i = 0; i < parents.length; i++) {
            while (parent < last && reach < (i + offset) / parents.length) {
                reach += weights[++parent];
            }
            parents[i] = parent;
        }
        return parents;
    }
}
