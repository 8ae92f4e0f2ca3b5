package org.entromatch.forward.internal.ode;

/** Estimates the largest magnitude among the Jacobian's eigenvalues, by a few power iterations. */
final class FastestRate {
    private static final int SETTLING = 4;
    private static final int COUNTED = 4;

    private final OdeSystem system;
    private final double[] direction;
    private final double[] image;

    FastestRate(OdeSystem system) {
        this.system = system;
        direction = new double[system.size()];
        image = new double[system.size()];
    }

    double at(double time, double[] y) {
        for (int i = 0; i < direction.length; i++) {
            // Irregular, so that it is not a conservation law.
            direction[i] = (i + 1) * 0.6180339887498949 % 1 - 0.3;
        }
        double logGrowth = 0;
        for (int iteration = 0; iteration < SETTLING + COUNTED; iteration++) {
            system.transposeTimes(time, y, direction, image);
            double length = 0;
            for (double entry : image) {
                length += Math.abs(entry);
            }
            if (!(length > 0 && length < Double.POSITIVE_INFINITY)) {
                return 0;
            }
            logGrowth += iteration < SETTLING ? 0 : Math.log(length);
            Combine.two(direction, 1 / length, image, 0, image);
        }
        return Math.exp(logGrowth / COUNTED);
    }
}
