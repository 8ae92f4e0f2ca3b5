package org.entromatch.forward.internal.ode;

/** Linear combinations of vectors, each in one pass. The result may be one of the terms. */
final class Combine {
    private Combine() {}

    static void two(double[] out, double a, double[] u, double b, double[] v) {
        for (int i = 0; i < out.length; i++) {
            out[i] = a * u[i] + b * v[i];
        }
    }

    static void three(double[] out, double a, double[] u, double b, double[] v, double c, double[] w) {
        for (int i = 0; i < out.length; i++) {
            out[i] = a * u[i] + b * v[i] + c * w[i];
        }
    }
}
