package org.entromatch.forward.internal.ode;

import java.util.Arrays;

/**
 * Measures errors in units of the tolerance. A mean is judged against its size plus its standard deviation, and a
 * covariance against the two standard deviations, so that nothing is over-resolved where it crosses zero. The
 * absolute floors shrink with the states, for models in small units.
 */
final class ErrorNorm {
    private static final double FLOOR = 1e-3;

    private final int n;

    /** Where each mean's variance lies, and the two means of each covariance. */
    private final int[] variances;

    private final int[] rows;
    private final int[] columns;
    private final double perMean;
    private final double perCovariance;
    private final double[] peak;
    /** States that began at a value of their own, which is no rounding error of the others however small it is. */
    private final boolean[] distinct;

    private final double[] inverseSd;
    private final double[] weights;
    private double rtol;
    private double inverseRtol;
    private double smallestUnit;
    private boolean begun;

    ErrorNorm(OdeSystem system, double rtol) {
        setTolerance(rtol);
        n = system.meanCount();
        peak = new double[n];
        inverseSd = new double[n];
        distinct = new boolean[n];
        weights = new double[system.size()];
        variances = new int[n];
        rows = new int[weights.length - n];
        columns = new int[rows.length];
        perMean = 1.0 / Math.max(1, n);
        perCovariance = 1.0 / Math.max(1, rows.length);
        locateCovariances(system.lanes());
        reset();
    }

    private void locateCovariances(int lanes) {
        int at = 0;
        for (int i = 0; at < rows.length; i += lanes) {
            for (int j = 0; j < i + lanes; j++, at++) {
                rows[at] = i + j % lanes;
                columns[at] = j;
                variances[rows[at]] = n + at;
            }
        }
    }

    void setTolerance(double relative) {
        rtol = relative;
        inverseRtol = 1 / relative;
    }

    double rtol() {
        return rtol;
    }

    void reset() {
        Arrays.fill(peak, 0);
        smallestUnit = 1e-12;
        begun = false;
    }

    /** Raises the floors of a state that is still near zero, where a kink in its slope would stall the solver. */
    void relax() {
        smallestUnit = Math.min(1, 10 * smallestUnit);
    }

    /** Notes an accepted state. */
    void remember(double[] y) {
        for (int i = 0; i < n; i++) {
            peak[i] = larger(peak[i], Math.abs(y[i]));
        }
        if (!begun) {
            begun = true;
            double largest = 0;
            for (double size : peak) {
                largest = larger(largest, size);
            }
            for (int i = 0; i < n; i++) {
                distinct[i] = peak[i] > 1e-14 * largest;
            }
        }
    }

    /** Takes the scales from both ends of a step. */
    void rescale(double[] from, double[] to) {
        double largest = 0;
        for (int i = 0; i < n; i++) {
            largest = larger(largest, larger(peak[i], Math.abs(to[i])));
        }
        double unit = largest > 1 ? 1 : larger(largest, smallestUnit);
        double least = larger(FLOOR * 1e-4 * unit, 1e-15 * largest * inverseRtol);
        for (int i = 0; i < n; i++) {
            double sd = 0;
            if (rows.length > 0) {
                sd = Math.sqrt(larger(Math.abs(from[variances[i]]), Math.abs(to[variances[i]])));
                inverseSd[i] = 1 / (sd + FLOOR * unit + least);
            }
            double floor = (distinct[i] ? FLOOR * 1e-4 * unit : least) + FLOOR * (peak[i] < unit ? peak[i] : unit);
            weights[i] = inverseRtol / (larger(Math.abs(from[i]), Math.abs(to[i])) + sd + floor);
        }
        for (int i = 0; i < rows.length; i++) {
            weights[n + i] = inverseRtol * inverseSd[rows[i]] * inverseSd[columns[i]];
        }
    }

    /** A lower bound on {@link #of}, from the first entry alone. */
    double atLeast(double[] error) {
        return n == 0 ? 0 : Math.abs(error[0]) * weights[0] * perMean;
    }

    /** The root mean square over the means or over the covariances, whichever is larger. NaN if any entry is. */
    double of(double[] error) {
        return Math.sqrt(
                Math.max(perMean * sumOfSquares(error, 0, n), perCovariance * sumOfSquares(error, n, weights.length)));
    }

    /** The matching norm for adjoints. */
    double dual(double[] adjoint) {
        double total = 0;
        for (int i = 0; i < weights.length; i++) {
            total += Math.abs(adjoint[i]) / weights[i];
        }
        return total;
    }

    /** The state whose mean or variance is changed most, or is not finite. */
    int worstState(double[] change) {
        int worst = 0;
        double most = -1;
        for (int i = 0; i < (weights.length > n ? 2 * n : n); i++) {
            int at = i < n ? i : variances[i - n];
            if (!Double.isFinite(change[at])) {
                return i % n;
            }
            if (Math.abs(change[at]) * weights[at] > most) {
                most = Math.abs(change[at]) * weights[at];
                worst = i % n;
            }
        }
        return worst;
    }

    private double sumOfSquares(double[] error, int from, int to) {
        double total = 0;
        for (int i = from; i < to; i++) {
            double scaled = error[i] * weights[i];
            total += scaled * scaled;
        }
        return total;
    }

    /** Math.max pays for its care over NaN and signed zeros. */
    private static double larger(double a, double b) {
        return a > b ? a : b;
    }
}
