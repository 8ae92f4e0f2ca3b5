package org.entromatch.forward.internal.network;

import java.util.Arrays;

/** An input's values at ascending times of its own. Before the first and after the last, it stays level. */
public record Knots(double[] times, double[] values) {
    /** The last knot that is not after a time, give or take rounding; -1 if all are. */
    private int last(double time) {
        int found = Arrays.binarySearch(times, time + 1e-12 * Math.max(1, Math.abs(time)));
        return found < 0 ? -found - 2 : found;
    }

    /** Joined by straight lines, or else each held until the next. */
    public double at(double time, boolean linear) {
        int last = Math.max(0, last(time));
        return values[last] + (linear ? slope(time) * (time - times[last]) : 0);
    }

    public double slope(double time) {
        int last = last(time);
        return last < 0 || last + 1 == times.length
                ? 0
                : (values[last + 1] - values[last]) / (times[last + 1] - times[last]);
    }

    /** The time of the next knot, or infinity. */
    public double after(double time) {
        int next = last(time) + 1;
        return next < times.length ? times[next] : Double.POSITIVE_INFINITY;
    }
}
