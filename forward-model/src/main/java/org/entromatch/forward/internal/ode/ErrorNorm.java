package org.entromatch.forward.internal.ode;

import java.util.Arrays;

/**
 * Measures errors in units of the tolerance. A mean is judged against its size plus its standard deviation, and a
 * covariance against the two standard deviations, so that nothing is over-resolved where it crosses zero. The
 * absolute floors shrink with the states, for models in small units.
 */
final class ErrorNorm {
    static final double FLOOR = 1e-3;

    /** All that a {@link FusedRungeKutta} shares, laid out as {@link ErrorEquations#scales}. The weights come first. */
    final double[] scales;

    private final int n;

    /** Where each mean's variance lies, and the two means of each covariance. */
    private final int[] variances;

    private final int[] rows;
    private final int[] columns;
    private final double perMean;
    private final double perCovariance;
    private final int size;
    private final int distinctAt;
    private final int inverseRtolAt;
    private final int smallestUnitAt;
    private final double[] inverseSd;

    private double rtol;
    private boolean begun;

    ErrorNorm(OdeSystem system, double rtol) {
        n = system.meanCount();
        size = system.size();
        distinctAt = size + n;
        inverseRtolAt = distinctAt + n;
        smallestUnitAt = inverseRtolAt + 1;
        scales = new double[smallestUnitAt + 3];
        inverseSd = new double[n];
        variances = new int[n];
        rows = new int[size - n];
        columns = new int[rows.length];
        perMean = 1.0 / Math.max(1, n);
        perCovariance = 1.0 / Math.max(1, rows.length);
        locateCovariances(system.lanes());
        setTolerance(rtol);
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
        scales[inverseRtolAt] = 1 / relative;
    }

    double rtol() {
        return rtol;
    }

    void reset() {
        Arrays.fill(scales, size, size + n, 0);
        scales[smallestUnitAt] = 1e-12;
        begun = false;
    }

    /** Raises the floors of a state that is still near zero, where a kink in its slope would stall the solver. */
    void relax() {
        scales[smallestUnitAt] = Math.min(1, 10 * scales[smallestUnitAt]);
    }

    /**
     * Takes the scales from the state at which an interval begins. A state that starts the solve at a value of its own
     * is distinct: no rounding error of the others, however small it is.
     */
    void begin(double[] y) {
        if (!begun) {
            begun = true;
            double largest = 0;
            for (int i = 0; i < n; i++) {
                largest = larger(largest, Math.abs(y[i]));
            }
            for (int i = 0; i < n; i++) {
                scales[distinctAt + i] = Math.abs(y[i]) > 1e-14 * largest ? 1 : 0;
            }
        }
        rescale(y, y);
    }

    /** Takes the scales from both ends of a step. Its start counts towards each state's peak. */
    void rescale(double[] from, double[] to) {
        double inverseRtol = scales[inverseRtolAt];
        double largest = 0;
        for (int i = 0; i < n; i++) {
            scales[size + i] = larger(scales[size + i], Math.abs(from[i]));
            largest = larger(largest, larger(scales[size + i], Math.abs(to[i])));
        }
        double unit = largest > 1 ? 1 : larger(largest, scales[smallestUnitAt]);
        double least = larger(FLOOR * 1e-4 * unit, 1e-15 * largest * inverseRtol);
        for (int i = 0; i < n; i++) {
            double sd = 0;
            if (rows.length > 0) {
                sd = Math.sqrt(larger(Math.abs(from[variances[i]]), Math.abs(to[variances[i]])));
                inverseSd[i] = 1 / (sd + FLOOR * unit + least);
            }
            double peak = scales[size + i];
            double floor =
                    (scales[distinctAt + i] != 0 ? FLOOR * 1e-4 * unit : least) + FLOOR * (peak < unit ? peak : unit);
            scales[i] = inverseRtol / (larger(Math.abs(from[i]), Math.abs(to[i])) + sd + floor);
        }
        for (int i = 0; i < rows.length; i++) {
            scales[n + i] = inverseRtol * inverseSd[rows[i]] * inverseSd[columns[i]];
        }
    }

    /** A lower bound on {@link #of}, from the first entry alone. */
    double atLeast(double[] error) {
        return n == 0 ? 0 : Math.abs(error[0]) * scales[0] * perMean;
    }

    /** The root mean square over the means or over the covariances, whichever is larger. NaN if any entry is. */
    double of(double[] error) {
        return root(sumOfSquares(error, 0, n), sumOfSquares(error, n, size));
    }

    /** The same, once {@link ErrorEquations#measure} has left its sums at the end of the scales. */
    double ofSums() {
        return root(scales[scales.length - 2], scales[scales.length - 1]);
    }

    private double root(double ofMeans, double ofCovariances) {
        return Math.sqrt(Math.max(perMean * ofMeans, perCovariance * ofCovariances));
    }

    /** The matching norm for adjoints. */
    double dual(double[] adjoint) {
        double total = 0;
        for (int i = 0; i < size; i++) {
            total += Math.abs(adjoint[i]) / scales[i];
        }
        return total;
    }

    /** The state whose mean or variance is changed most, or is not finite. */
    int worstState(double[] change) {
        int worst = 0;
        double most = -1;
        for (int i = 0; i < (size > n ? 2 * n : n); i++) {
            int at = i < n ? i : variances[i - n];
            if (!Double.isFinite(change[at])) {
                return i % n;
            }
            if (Math.abs(change[at]) * scales[at] > most) {
                most = Math.abs(change[at]) * scales[at];
                worst = i % n;
            }
        }
        return worst;
    }

    private double sumOfSquares(double[] error, int from, int to) {
        double total = 0;
        for (int i = from; i < to; i++) {
            double scaled = error[i] * scales[i];
            total += scaled * scaled;
        }
        return total;
    }

    /** Math.max pays for its care over NaN and signed zeros. */
    private static double larger(double a, double b) {
        return a > b ? a : b;
    }
}
