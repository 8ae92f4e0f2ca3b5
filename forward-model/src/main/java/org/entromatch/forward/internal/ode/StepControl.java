package org.entromatch.forward.internal.ode;

import org.entromatch.common.Integrator;

/** Chooses the size of each step, and whether it is explicit or implicit. */
final class StepControl {
    /** Near the edge of the explicit formula's stability, in units of the step times the fastest rate. */
    private static final double STABILITY_EDGE = 1.5;
    /** Implicit steps are expensive: they pay only if the explicit ones to come are at least this many. */
    private static final int WORTH_SWITCHING = 400;

    private static final int REVIEW_PERIOD = 20;
    private static final long BITS_OF_ONE = Double.doubleToRawLongBits(1);

    private final Integrator integrator;
    private final FastestRate fastestRate;
    private double horizon;
    private double disturbedAt;
    private double step;
    private double lastLogError;
    private boolean justRejected;
    private boolean implicit;
    private int votes;
    private int patience;
    private double rate;
    private int rateAge;

    StepControl(OdeSystem system, Integrator integrator) {
        this.integrator = integrator;
        fastestRate = new FastestRate(system);
    }

    void reset(double time, double end) {
        horizon = end;
        step = Double.NaN;
        lastLogError = 0;
        justRejected = false;
        implicit = integrator == Integrator.STIFF;
        votes = 0;
        patience = REVIEW_PERIOD;
        disturb(time);
    }

    /** The equations have changed, so transients may begin. */
    void disturb(double time) {
        disturbedAt = time;
        rateAge = REVIEW_PERIOD;
    }

    void extendHorizon(double end) {
        horizon = end;
    }

    void preferImplicit() {
        implicit |= integrator == Integrator.AUTO;
    }

    boolean isImplicit() {
        return implicit;
    }

    /**
     * The next step. Where the state is at rest the error estimate sees nothing, although its derivatives by the
     * parameters may be moving; so there the step is held to the system's own time scales.
     *
     * @param speed the slope relative to the state
     * @param dormant whether some state stands exactly still. Its stiffness then escapes the error estimate, and an
     *     explicit step beyond the edge of stability would blow up the adjoint alone.
     */
    double propose(double time, double[] y, double speed, boolean dormant, double remaining) {
        if (Double.isNaN(step)) {
            step = 0.1 * remaining;
        }
        if (speed * Math.min(step, remaining) < 1e-3) {
            double fastest = rate(time, y);
            double resolving = 0.3 / fastest + (implicit ? 0.4 : 0.15) * (time - disturbedAt);
            step = Math.min(step, implicit ? resolving : Math.min(resolving, 2.5 / fastest));
        } else if (dormant && !implicit) {
            step = Math.min(step, 2.5 / rate(time, y));
        }
        if (remaining <= 1.05 * step) {
            return remaining;
        }
        // With branches, the processor need not wait for the last step's error before it begins the next.
        if (remaining <= 3 * step) {
            return remaining <= 2 * step ? 0.5 * remaining : remaining / 3;
        }
        return remaining < 4 * step ? 0.25 * remaining : step;
    }

    void rejected(double tried, double error, int order) {
        step = tried * (Double.isFinite(error) ? Math.max(0.1, 0.9 * Math.pow(error, -1.0 / order)) : 0.25);
        justRejected = true;
    }

    /** A proportional-integral controller, which keeps the step from ringing at the edge of stability. */
    void accepted(double taken, double error, int order) {
        double logError = roughLog2(error > 1e-10 ? error : 1e-10);
        double growth = 0.9 * roughPowerOfTwo((0.2 * lastLogError - 0.85 * logError) * (1.0 / order));
        lastLogError = logError > -6 ? logError : -6;
        double most = justRejected ? 1 : 8;
        double next = taken * (growth < most ? growth : most);
        // A step that was cut short to meet a measurement says little against the longer one.
        step = taken < step && growth > 1 ? Math.max(step, next) : next;
        justRejected = false;
        rateAge++;
    }

    /** Linear between powers of two. The library's functions would cost a small model a third of its step. */
    private static double roughLog2(double x) {
        return (Double.doubleToRawLongBits(x) - BITS_OF_ONE) * 0x1p-52;
    }

    private static double roughPowerOfTwo(double exponent) {
        return Double.longBitsToDouble((long) (exponent * 0x1p52) + BITS_OF_ONE);
    }

    /** Under {@code auto}, changes to the formula that suits the last steps. */
    void review(double time, double[] y, double taken, double interval, RungeKutta explicit) {
        if (integrator != Integrator.AUTO) {
            return;
        }
        if (implicit) {
            if (++votes >= patience) {
                votes = 0;
                implicit = step * rate(time, y) > 2 * STABILITY_EDGE;
                patience *= implicit ? 1 : 2;
            }
        } else if (horizon - time > WORTH_SWITCHING * taken && interval > 10 * taken) {
            double fastest = rateAge < REVIEW_PERIOD ? Math.max(rate, explicit.stiffness()) : explicit.stiffness();
            votes = taken * fastest > STABILITY_EDGE ? votes + 1 : Math.max(0, votes - 1);
            if (votes >= patience / 2) {
                votes = 0;
                implicit = true;
            }
        }
    }

    private double rate(double time, double[] y) {
        if (rateAge >= REVIEW_PERIOD) {
            rate = fastestRate.at(time, y);
            rateAge = 0;
        }
        return rate;
    }
}
