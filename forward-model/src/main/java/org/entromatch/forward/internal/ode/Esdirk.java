package org.entromatch.forward.internal.ode;

import java.util.Arrays;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Numbers;

/**
 * The L-stable, stiffly accurate 4(3) pair ESDIRK4(3)6L[2]SA of Kennedy and Carpenter (2003). Each stage solves
 * {@code Y = base + hγ f(Y)} by simplified Newton iteration, and the adjoint solves the transposed equation.
 */
final class Esdirk implements Stepper {
    private static final double GAMMA = 0.25;
    private static final double[] C = {0, 0.5, 83.0 / 250, 31.0 / 50, 17.0 / 20, 1};
    private static final double[][] A = {
        {},
        {0.25},
        {8611.0 / 62500, -1743.0 / 31250},
        {5012029.0 / 34652500, -654441.0 / 2922500, 174375.0 / 388108},
        {15267082809.0 / 155376265600.0, -71443401.0 / 120774400, 730878875.0 / 902184768, 2285395.0 / 8070912},
        {82889.0 / 524892, 0, 15625.0 / 83664, 69875.0 / 102672, -2260.0 / 8211}
    };
    private static final double[] EMBEDDED = {
        4586570599.0 / 29645900160.0,
        0,
        178811875.0 / 945068544,
        814220225.0 / 1159782912,
        -3700637.0 / 11593932,
        61727.0 / 225920
    };
    private static final int LAST = C.length - 1;
    private static final int NEWTON_ITERATIONS = 8;
    private static final double NEWTON_TOLERANCE = 0.01;

    private final OdeSystem system;
    private final ErrorNorm norm;
    private final NewtonMatrix matrix;
    private final double[][] stages;
    /** The stages' slopes; in the reverse pass, their adjoints. */
    private final double[][] k;

    private final double[] base;
    private final double[] work;
    private boolean jacobianIsStale;
    private boolean jacobianIsOfThisStep;

    Esdirk(OdeSystem system, ErrorNorm norm) {
        this.system = system;
        this.norm = norm;
        matrix = NewtonMatrix.of(system);
        stages = new double[C.length][system.size()];
        k = new double[C.length][system.size()];
        base = new double[system.size()];
        work = new double[system.size()];
    }

    /** To be called whenever the state or the equations have jumped. */
    void forgetJacobian() {
        jacobianIsStale = true;
        jacobianIsOfThisStep = false;
    }

    @Override
    public int errorOrder() {
        return 4;
    }

    @Override
    public double attempt(double time, double h, double[] y, double[] slope) {
        if (jacobianIsStale && !jacobianIsOfThisStep) {
            matrix.linearise(time, y);
            jacobianIsOfThisStep = true;
        }
        jacobianIsStale = false;
        System.arraycopy(slope, 0, k[0], 0, y.length);
        boolean solved = matrix.factor(h * GAMMA, false);
        for (int stage = 1; solved && stage <= LAST; stage++) {
            System.arraycopy(y, 0, base, 0, y.length);
            for (int j = 0; j < stage; j++) {
                Combine.two(base, 1, base, h * A[stage][j], k[j]);
            }
            Combine.two(stages[stage], 1, base, h * GAMMA, k[stage - 1]);
            if (stage == 1) {
                norm.rescale(y, stages[1]);
            }
            solved = solveStage(time + C[stage] * h, h * GAMMA, stages[stage]);
            // Unlike f(Y), this does not magnify what the iteration left.
            Combine.two(work, 1, stages[stage], -1, base);
            Combine.two(k[stage], 1 / (h * GAMMA), work, 0, work);
        }
        if (!solved) {
            jacobianIsStale = true;
            return jacobianIsOfThisStep ? Double.POSITIVE_INFINITY : attempt(time, h, y, slope);
        }
        Arrays.fill(work, 0);
        for (int j = 0; j <= LAST; j++) {
            Combine.two(work, 1, work, h * ((j == LAST ? GAMMA : A[LAST][j]) - EMBEDDED[j]), k[j]);
        }
        // Stiff components are damped in the estimate as they are in the solution.
        matrix.solve(work);
        norm.rescale(y, stages[LAST]);
        return norm.of(work);
    }

    private boolean solveStage(double time, double scale, double[] stage) {
        double previous = Double.NaN;
        for (int iteration = 0; iteration < NEWTON_ITERATIONS; iteration++) {
            system.derivative(time, stage, work);
            Combine.three(work, scale, work, 1, base, -1, stage);
            matrix.solve(work);
            Combine.two(stage, 1, stage, 1, work);
            double change = norm.of(work);
            double rate = change / previous;
            if (change < NEWTON_TOLERANCE || (rate < 1 && change * rate / (1 - rate) < NEWTON_TOLERANCE)) {
                jacobianIsStale |= iteration >= 2;
                return true;
            }
            if (!Double.isFinite(change) || rate >= 1) {
                return false;
            }
            previous = change;
        }
        return false;
    }

    @Override
    public void accept(double[] y, double[] slope, AdjointTape tape) {
        System.arraycopy(stages[LAST], 0, y, 0, y.length);
        System.arraycopy(k[LAST], 0, slope, 0, y.length);
        jacobianIsOfThisStep = false;
        for (int stage = 1; stage <= LAST; stage++) {
            tape.push(stages[stage]);
        }
    }

    @Override
    public void reverse(
            double time, double h, double[] adjoint, double[] slopeAdjoint, boolean last, AdjointTape tape) {
        for (int stage = LAST; stage >= 1; stage--) {
            tape.pop(stages[stage]);
        }
        for (int j = 0; j < LAST; j++) {
            Combine.two(k[j], h * A[LAST][j], adjoint, 0, adjoint);
        }
        Combine.two(k[LAST], h * GAMMA, adjoint, 1, slopeAdjoint);
        norm.rescale(stages[1], stages[LAST]);
        factorTransposed(time + C[3] * h, h * GAMMA, stages[3]);
        for (int stage = LAST; stage >= 1; stage--) {
            double at = time + C[stage] * h;
            double[] multiplier = solveAdjoint(at, h * GAMMA, stages[stage], k[stage]);
            system.pullback(at, stages[stage], multiplier, work);
            // The adjoint of the base is Jᵀ times the multiplier, which the stage's equation gives more stably.
            Combine.two(work, 1 / (h * GAMMA), multiplier, -1 / (h * GAMMA), k[stage]);
            Combine.two(adjoint, 1, adjoint, 1, work);
            for (int j = 0; j < stage; j++) {
                Combine.two(k[j], 1, k[j], h * A[stage][j], work);
            }
        }
        System.arraycopy(k[0], 0, slopeAdjoint, 0, adjoint.length);
    }

    /** Solves {@code (I - scale J)ᵀ x = target} by refinement, with this stage's own Jacobian if that is slow. */
    private double[] solveAdjoint(double time, double scale, double[] stage, double[] target) {
        double[] x = base;
        for (int round = 0; round < 2; round++) {
            System.arraycopy(target, 0, x, 0, x.length);
            matrix.solve(x);
            double change = Double.NaN;
            for (int iteration = 0; iteration < (round == 0 ? NEWTON_ITERATIONS : 5 * NEWTON_ITERATIONS); iteration++) {
                system.transposeTimes(time, stage, x, work);
                Combine.three(work, scale, work, 1, target, -1, x);
                matrix.solve(work);
                Combine.two(x, 1, x, 1, work);
                change = norm.dual(work);
                if (change <= 0.01 * norm.rtol() * norm.dual(x)) {
                    return x;
                }
            }
            if (round == 0) {
                factorTransposed(time, scale, stage);
            } else if (change <= 1e-5 * norm.dual(x)) {
                // Rounding in a very stiff system allows no better.
                return x;
            }
        }
        throw adjointFailure(time);
    }

    private void factorTransposed(double time, double scale, double[] stage) {
        matrix.linearise(time, stage);
        if (!matrix.factor(scale, true)) {
            throw adjointFailure(time);
        }
    }

    private static NumericalException adjointFailure(double time) {
        return new NumericalException("the stiff solver's gradient does not converge at t = " + Numbers.rounded(time, 6)
                + ". Try a smaller `rtol()`.");
    }
}
