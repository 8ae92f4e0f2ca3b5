package org.entromatch.common.internal;

import java.util.Arrays;
import java.util.random.RandomGenerator;

/** Arithmetic on short vectors. */
public final class Vectors {
    private Vectors() {}

    public static double dot(double[] a, double[] b) {
        double total = 0;
        for (int i = 0; i < a.length; i++) {
            total += a[i] * b[i];
        }
        return total;
    }

    /** {@code a + factor * b}, in a new array. */
    public static double[] plus(double[] a, double factor, double[] b) {
        double[] result = a.clone();
        addScaled(result, factor, b);
        return result;
    }

    public static void addScaled(double[] target, double factor, double[] b) {
        for (int i = 0; i < target.length; i++) {
            target[i] += factor * b[i];
        }
    }

    public static double[] times(double factor, double[] a) {
        return plus(new double[a.length], factor, a);
    }

    public static double largestMagnitude(double[] a) {
        double largest = 0;
        for (double entry : a) {
            largest = Math.max(largest, Math.abs(entry));
        }
        return largest;
    }

    public static double[] standardNormal(int dimension, RandomGenerator random) {
        double[] result = new double[dimension];
        for (int i = 0; i < dimension; i++) {
            result[i] = random.nextGaussian();
        }
        return result;
    }

    /** The logarithm of the sum of the exponentials, without overflow. */
    public static double logSumExp(double... logs) {
        double largest = Double.NEGATIVE_INFINITY;
        for (double entry : logs) {
            largest = Math.max(largest, entry);
        }
        if (!Double.isFinite(largest)) {
            return largest;
        }
        double total = 0;
        for (double entry : logs) {
            total += Math.exp(entry - largest);
        }
        return largest + Math.log(total);
    }

    /** Weights that sum to one, from their logarithms up to a constant. */
    public static double[] shares(double[] logs) {
        double total = logSumExp(logs);
        return Arrays.stream(logs).map(entry -> Math.exp(entry - total)).toArray();
    }

    public static double[] unit(int dimension, int axis) {
        double[] unit = new double[dimension];
        unit[axis] = 1;
        return unit;
    }
}
