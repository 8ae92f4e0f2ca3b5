package org.entromatch.forward.internal.ode;

import java.util.Arrays;
import java.util.Locale;
import org.entromatch.common.Integrator;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * An adaptive solver with a discrete adjoint. It carries its step size from one interval to the next, and allocates
 * nothing per step. One thread's.
 */
public final class OdeSolver {
    private static final double BLOWN_UP = 1e100;

    /** A small system may take so many times the limit on steps, over its size, if its pace shows that they will do. */
    private static final double OVERTIME = 100;

    /** More would fill the heap with their tape. */
    private static final int MOST_STEPS = 2_000_000;

    private final OdeSystem system;
    private final Integrator integrator;
    private final int maxSteps;
    private final AdjointTape tape;
    private final ErrorNorm norm;
    private final StepControl control;
    private final RungeKutta explicit;
    private final double[] slope;
    private final double[] work;
    private final double[] first;
    private @Nullable Esdirk implicit;

    /** The time of the last explicit step's end, while its slope still holds; otherwise NaN. */
    private double reached = Double.NaN;

    /** The limit on steps is for each interval. */
    public OdeSolver(OdeSystem system, Solver settings, int maxSteps, AdjointTape tape) {
        this.system = system;
        this.maxSteps = maxSteps;
        this.tape = tape;
        integrator = settings.integrator();
        norm = new ErrorNorm(system, settings.rtol());
        control = new StepControl(system, integrator);
        explicit = FusedRungeKutta.ifSmall(system, norm);
        slope = new double[system.size()];
        work = new double[system.size()];
        first = new double[system.size()];
    }

    /** Forgets earlier solves, so that a result depends on nothing but its own problem. */
    public void reset(double time, double horizon) {
        reached = Double.NaN;
        norm.reset();
        control.reset(time, horizon);
    }

    /** Says that the equations have changed at this time. */
    public void disturb(double time) {
        reached = Double.NaN;
        control.disturb(time);
    }

    public void setTolerance(double rtol) {
        norm.setTolerance(rtol);
    }

    public void advance(double from, double to, double[] y) {
        if (integrator == Integrator.ADAMS_MOULTON) {
            AdamsMoulton.advance(system, from, to, y, norm.rtol());
        } else {
            advance(from, to, y, null);
        }
    }

    /** Stops early if the lookout's condition is met, and returns the time that it reached. */
    public double advance(double from, double to, double[] y, @Nullable Lookout lookout) {
        return advance(from, to, y, lookout, Integer.MAX_VALUE);
    }

    /** Takes one step of its own choice towards a time, and returns the time that it reached. */
    public double step(double from, double to, double[] y) {
        return advance(from, to, y, null, 1);
    }

    public boolean isImplicit() {
        return control.isImplicit();
    }

    private double advance(double from, double to, double[] y, @Nullable Lookout lookout, int most) {
        if (lookout != null) {
            lookout.reset();
        }
        tape.push(y);
        tape.push(from);
        if (from != reached || !explicit.endedAt(y)) {
            system.derivative(from, y, slope);
            norm.begin(y);
        }
        reached = Double.NaN;
        if (implicit != null) {
            implicit.forgetJacobian();
        }
        // Counting from the interval's start allows the tiny first steps that a singular start needs.
        double span = to - from;
        double elapsed = 0;
        int steps = 0;
        double speed = norm.of(slope) * norm.rtol();
        if (!Double.isFinite(speed)) {
            throw failure("the rate of change of %s is not finite at t = %s", from, y);
        }
        for (int attempts = 0; elapsed < span && steps < most; attempts++) {
            double time = from + elapsed;
            double remaining = span - elapsed;
            double step = control.propose(time, y, speed, elapsed > 0 && hasDormantState(), remaining);
            requireProgress(
                    attempts,
                    elapsed / span,
                    step < remaining && !(step > 1e-14 * elapsed && step > 1e-60 * span),
                    time,
                    y);
            step = lookout == null ? step : lookout.shorten(step, span, y, slope);
            boolean stiff = control.isImplicit();
            Stepper stepper = stiff ? implicit() : explicit;
            double error = stepper.attempt(time, step, y, slope);

            if (!(error <= 1)) {
                if (step < 1e-9 * elapsed) {
                    norm.relax();
                }
                control.rejected(step, error, stepper.errorOrder());
                continue;
            }
            int taped = tape.size();
            stepper.accept(y, slope, tape);
            if (lookout != null && !lookout.allows(time, elapsed, step, !stiff, y, slope)) {
                tape.truncate(taped);
                continue;
            }
            tape.push(time);
            tape.push(stiff ? -step : step);
            steps++;
            elapsed = step == remaining ? span : elapsed + step;
            requireBounded(from + elapsed, y);
            speed = speed(step);
            reached = elapsed == span && !stiff ? to : Double.NaN;
            if (lookout != null && lookout.isMet()) {
                break;
            }
            if (lookout == null || !lookout.isClosingIn()) {
                control.accepted(step, error, stepper.errorOrder());
                control.review(from + elapsed, y, step, span, explicit);
            }
        }
        tape.push(steps);
        return elapsed < span ? from + elapsed : to;
    }

    private void requireProgress(int attempts, double done, boolean stepHasVanished, double time, double[] y) {
        if (attempts > maxSteps && attempts > done * Math.min(MOST_STEPS, maxSteps * OVERTIME / y.length)) {
            throw failure(
                            "%s changes too fast to follow near t = %s: the solver gave up after " + (attempts - 1)
                                    + " steps"
                                    + (integrator == Integrator.RUNGE_KUTTA
                                            ? ". If the model is stiff, try `integrator(auto)`"
                                            : ""),
                            time,
                            y)
                    .unfinished();
        }
        if (stepHasVanished) {
            throw failure("%s blows up or becomes undefined at t = %s", time, y);
        }
    }

    /** The slope relative to the state. Where it is plainly far from rest, a lower bound will do. */
    private double speed(double step) {
        double least = norm.atLeast(slope) * norm.rtol();
        return least * step > 0.01 ? least : norm.of(slope) * norm.rtol();
    }

    private boolean hasDormantState() {
        for (int i = 0; i < system.meanCount(); i++) {
            if (slope[i] == 0) {
                return true;
            }
        }
        return false;
    }

    /** Undoes the last {@link #advance} on the tape, carrying the adjoint from its end to its start. */
    public void reverse(double[] adjoint) {
        int steps = (int) tape.pop();
        reached = Double.NaN;
        Arrays.fill(slope, 0);
        for (int i = 0; i < steps; i++) {
            double step = tape.pop();
            Stepper stepper = step < 0 ? implicit() : explicit;
            stepper.reverse(tape.pop(), Math.abs(step), adjoint, slope, i == 0, tape);
        }
        double from = tape.pop();
        tape.pop(first);
        system.pullback(from, first, slope, work);
        Combine.two(adjoint, 1, adjoint, 1, work);
    }

    /** How far apart two states are, in units of the tolerance. */
    public double distance(double[] a, double[] b) {
        norm.rescale(a, b);
        Combine.two(work, 1, a, -1, b);
        return norm.of(work);
    }

    /** The state that moved most in the last {@link #distance}. */
    String movedMost() {
        return system.name(norm.worstState(work));
    }

    StepControl control() {
        return control;
    }

    private Esdirk implicit() {
        if (system.lanes() > 1) {
            throw new NumericalException("the equations are too stiff to be solved in lanes");
        }
        if (implicit == null) {
            implicit = new Esdirk(system, norm);
            implicit.forgetJacobian();
        }
        return implicit;
    }

    private void requireBounded(double time, double[] y) {
        for (int i = 0; i < system.meanCount(); i++) {
            if (Math.abs(y[i]) > BLOWN_UP) {
                throw new NumericalException(system.name(i) + " blows up at t = " + Numbers.rounded(time, 6));
            }
        }
    }

    private NumericalException failure(String template, double time, double[] y) {
        norm.rescale(y, y);
        int state = norm.worstState(slope);
        return new NumericalException(String.format(
                Locale.ROOT,
                template,
                system.name(state) + " (now " + Numbers.rounded(y[state], 4) + ")",
                Numbers.rounded(time, 6)));
    }
}
