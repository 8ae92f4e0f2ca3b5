package org.entromatch.common.internal;

/** Small operations on plain arrays. */
public final class Vectors {
    private Vectors() {}

    public static double dot(double[] a, double[] b) {
        double total = 0;
        for (int i = 0; i < a.length; i++) {
            total += a[i] * b[i];
        }
        return total;
    }

    public static void addScaled(double[] total, double factor, double[] term) {
        for (int i = 0; i < total.length; i++) {
            total[i] += factor * term[i];
        }
    }
}
