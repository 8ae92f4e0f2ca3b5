package org.entromatch.forward.internal.ode;

/** Finds where a solution first meets a condition, by halving the step that carried it there. One thread's. */
public final class Lookout {
    /** Relative to the time. */
    private static final double PRECISION = 1e-12;

    /** A step is looked at in so many parts, since a condition may be met and left within it. */
    private static final int PARTS = 8;

    private final Condition condition;
    private final double[] start;
    private final double[] startSlope;
    private final double[] between;

    /** From the present step's start, how far the condition is known to be met; infinite if it is not. */
    private double ahead;

    private double resolution;
    private boolean met;

    /** On a time and a state. */
    public interface Condition {
        boolean isMet(double time, double[] y);
    }

    public Lookout(int size, Condition condition) {
        this.condition = condition;
        start = new double[size];
        startSlope = new double[size];
        between = new double[size];
    }

    /** Whether the last solve stopped at the condition. */
    public boolean isMet() {
        return met;
    }

    void reset() {
        ahead = Double.POSITIVE_INFINITY;
        met = false;
    }

    boolean isClosingIn() {
        return ahead < Double.POSITIVE_INFINITY;
    }

    /** The step to take from here, in place of the proposed one. */
    double shorten(double step, double span, double[] y, double[] slope) {
        System.arraycopy(y, 0, start, 0, y.length);
        System.arraycopy(slope, 0, startSlope, 0, y.length);
        // A solution that is easy to follow can still have a condition that is not.
        return Math.min(step > 1.1 * span / PARTS ? span / PARTS : step, ahead > resolution ? ahead / 2 : ahead);
    }

    /** Whether a step may stand. If not, the state and its slope are put back. */
    boolean allows(double time, double elapsed, double step, boolean smooth, double[] y, double[] slope) {
        double reach = firstMeeting(time, step, smooth && !isClosingIn(), y, slope);
        if (reach > step) {
            ahead = ahead > step ? ahead - step : Double.POSITIVE_INFINITY;
            return true;
        }
        if (!isClosingIn()) {
            resolution = PRECISION * Math.max(Math.abs(time), elapsed + step);
        }
        met = step <= resolution;
        if (!met) {
            ahead = reach;
            System.arraycopy(start, 0, y, 0, y.length);
            System.arraycopy(startSlope, 0, slope, 0, y.length);
        }
        return met;
    }

    /** Within the step, the solution is Hermite's cubic. */
    private double firstMeeting(double time, double step, boolean within, double[] y, double[] slope) {
        for (int part = 1; within && part < PARTS; part++) {
            double s = (double) part / PARTS;
            for (int i = 0; i < y.length; i++) {
                double rise = y[i] - start[i];
                between[i] = start[i]
                        + s * rise
                        + s * (1 - s) * ((1 - s) * (step * startSlope[i] - rise) - s * (step * slope[i] - rise));
            }
            if (condition.isMet(time + s * step, between)) {
                return s * step;
            }
        }
        return condition.isMet(time + step, y) ? step : Double.POSITIVE_INFINITY;
    }
}
