package org.entromatch.inference.internal.likelihood;

import java.util.Arrays;
import java.util.List;
import org.entromatch.common.internal.Packed;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.dynamics.Trajectory;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.forward.internal.ode.AdjointTape;
import org.jspecify.annotations.Nullable;

/**
 * The update of an assumed density filter (Maybeck 1982): a {@link KalmanUpdate} of the Gaussian that the moment
 * equations carried to this row. It scores the row of a tracked cell and conditions the joint Gaussian of the states
 * and the signals on it, one observable at a time and the censored ones last. One thread's.
 */
final class AssumedDensityFilter {
    private final Readout readout;
    private final Trajectory trajectory;
    private final AdjointTape tape;
    private final BoundFunction read;
    private final int n;
    private final int d;
    /** The state that each observable measures directly, or -1. */
    private final int[] direct;

    private final double[] joint;
    private final double[] jointAdjoint;
    private final KalmanUpdate kalman;
    private final double[] earlier;
    private final double[] before;
    private final double[] stateAdjoint;

    AssumedDensityFilter(Readout readout, Trajectory trajectory, List<Expr> states) {
        this.readout = readout;
        this.trajectory = trajectory;
        tape = trajectory.tape();
        read = trajectory.bind(readout.function());
        n = readout.states();
        d = readout.dimension();
        direct = readout.observables().stream()
                .mapToInt(observable -> n == 0 ? -1 : states.indexOf(observable.signal()))
                .toArray();
        joint = new double[readout.length()];
        jointAdjoint = new double[joint.length];
        kalman = new KalmanUpdate(d, tape);
        earlier = new double[n];
        before = new double[trajectory.state().length];
        stateAdjoint = new double[before.length];
    }

    /**
     * The log density of a row's values, on their Gaussian scales.
     *
     * @param innovations if not null, receives each standardised residual, or NaN where there is none
     */
    double update(double time, Track track, int row, double @Nullable [] innovations) {
        double[] values = track.values()[row];
        double[] state = trajectory.state();
        tape.push(state);
        read.apply(time, state, joint);
        for (int i = 0; i < values.length; i++) {
            int terms = readout.termsAt(i);
            joint[terms] = Math.max(joint[terms], joint[Packed.index(d, n + i, n + i)]);
            if (Double.isNaN(values[i])) {
                // What is not measured may well be undefined.
                clearRow(n + i);
            }
        }
        double total = 0;
        int used = 0;
        for (int turn = 0; turn < (track.isCensored() ? 2 : 1) * values.length; turn++) {
            int i = turn % values.length;
            int side = track.side(row, i);
            if ((side == 0) != (turn < values.length)) {
                continue;
            }
            double width = track.width(row, i);
            double residual = values[i] - joint[n + i];
            double variance = Double.isNaN(values[i]) ? 0 : variance(i, time, values[i], residual, side, width);
            if (variance > 0) {
                total += condition(i, residual, variance, side, width);
                used++;
            }
            if (innovations != null) {
                innovations[i] = variance > 0 ? KalmanUpdate.innovation(residual, variance, side, width) : Double.NaN;
            }
        }
        tape.push(used);
        if (n > 0) {
            System.arraycopy(joint, 0, state, 0, n);
            System.arraycopy(joint, d, state, n, state.length - n);
        }
        return total;
    }

    private double variance(int i, double time, double value, double residual, int side, double width) {
        Observable observable = readout.observables().get(i);
        Readout.requireFiniteMean(observable, time, joint[n + i]);
        double terms = joint[readout.termsAt(i)];
        double variance = Readout.variance(
                observable, time, joint[Packed.index(d, n + i, n + i)], joint[readout.errorAt(i)], terms);
        if (variance == 0 && !KalmanUpdate.isWithin(residual, side, width)) {
            Readout.requireAgreement(observable, time, residual, Math.abs(value) + Math.sqrt(terms));
        }
        return variance;
    }

    private double condition(int observable, double residual, double variance, int side, double width) {
        double error = Math.max(0, joint[readout.errorAt(observable)]);
        for (int i = 0; i < n; i++) {
            earlier[i] = joint[Packed.index(d, i, i)];
        }
        double score = kalman.condition(joint, n + observable, residual, variance, side, width);
        tape.push(error);
        tape.push(observable);
        if (side != 0) {
            return score;
        }
        double[] column = kalman.column;
        // The subtraction loses the little that a precise measurement leaves of its own state; this form does not.
        int own = direct[observable];
        for (int j = 0; own >= 0 && j < d; j++) {
            joint[Packed.index(d, own, j)] = column[j] * (error / variance);
        }
        for (int i = 0; i < n; i++) {
            if (joint[Packed.index(d, i, i)] <= (error == 0 ? Readout.CANCELLED * earlier[i] : 0)) {
                clearRow(i);
                // A state that is found extinct must be so exactly, or its rounding error would count as variance
                // later.
                double size = Math.abs(column[i] * residual / variance) + Math.sqrt(Math.abs(earlier[i]));
                joint[i] = Math.abs(joint[i]) <= Readout.CANCELLED * size ? 0 : joint[i];
            }
        }
        return score;
    }

    private void clearRow(int i) {
        for (int j = 0; j < d; j++) {
            joint[Packed.index(d, i, j)] = 0;
        }
    }

    /** Undoes the last {@link #update} on the tape, adding its score's share to the trajectory's adjoint. */
    void reverse(double time) {
        double[] adjoint = trajectory.adjoint();
        Arrays.fill(jointAdjoint, 0);
        if (n > 0) {
            System.arraycopy(adjoint, 0, jointAdjoint, 0, n);
            System.arraycopy(adjoint, n, jointAdjoint, d, adjoint.length - n);
            Arrays.fill(adjoint, 0);
        }
        for (int left = (int) tape.pop(); left > 0; left--) {
            int observable = (int) tape.pop();
            double error = tape.pop();
            double ofVariance = kalman.reverse(jointAdjoint, n + observable);
            jointAdjoint[readout.errorAt(observable)] += error > 0 ? ofVariance : 0;
        }
        tape.pop(before);
        read.pullback(time, before, jointAdjoint, stateAdjoint);
        Vectors.addScaled(adjoint, 1, stateAdjoint);
    }
}
