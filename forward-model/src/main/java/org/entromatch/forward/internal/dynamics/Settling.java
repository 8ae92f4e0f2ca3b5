package org.entromatch.forward.internal.dynamics;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Packed;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.network.Cycle;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.ode.AdjointTape;
import org.entromatch.forward.internal.ode.OdeSolver;
import org.entromatch.forward.internal.ode.SteadyState;

/** Takes a {@link Trajectory} to the state in which it rests, or which recurs each period, with time held still. */
final class Settling implements Cycle.Traveller {
    // Entries of the tape.
    static final int HELD = 4;
    static final int AGE = 10;
    static final int POOLED = 11;

    private static final int MAX_CYCLES = 100_000;
    private static final int AGES = 8;

    private final Trajectory trajectory;
    private final Network network;
    private final MomentSystem system;
    private final OdeSolver solver;
    private final SteadyState steadyState;
    private final AdjointTape tape;
    private final double[] state;
    private final int n;

    /** On the way back: the Gaussian of all ages, and its adjoint. */
    private final double[] pooled;

    private final double[] ofPooled;

    Settling(Trajectory trajectory, Network network, MomentSystem system, OdeSolver solver, double rtol) {
        this.trajectory = trajectory;
        this.network = network;
        this.system = system;
        this.solver = solver;
        steadyState = new SteadyState(system, solver, rtol);
        tape = trajectory.tape();
        state = trajectory.state();
        n = system.meanCount();
        pooled = new double[state.length];
        ofPooled = new double[state.length];
    }

    /** Returns a time after which the initial values were forgotten. */
    double reach() {
        double step = network.timing().step();
        Optional<Cycle> cycle = Cycle.of(network)
                .or(() -> step > 0
                        ? Optional.of(new Cycle(step, List.of(new Cycle.Phase(0, step, Cycle.NO_EVENT))))
                        : Optional.empty());
        if (cycle.isPresent()) {
            return recur(cycle.get());
        }
        system.holdTime(trajectory.time());
        steadyState.reach(state);
        release(steadyState.intervals());
        return steadyState.settlingTime();
    }

    private void release(int intervals) {
        system.holdTime(Double.NaN);
        tape.push(intervals);
        tape.push(trajectory.time());
        tape.push(HELD);
    }

    @Override
    public void pass(double length) {
        if (network.timing().isStepped()) {
            trajectory.takeSteps(length, trajectory.time());
        } else {
            system.holdTime(trajectory.time());
            solver.reset(0, length);
            solver.advance(0, length, state);
            release(1);
        }
    }

    @Override
    public void fire(int event) {
        trajectory.fire(event);
    }

    private double recur(Cycle cycle) {
        double last = 0;
        for (int turns = 1; turns <= MAX_CYCLES; turns++) {
            double[] before = state.clone();
            cycle.run(this);
            double change = solver.distance(before, state);
            // The changes to come fall as the last two did, and must add up to less than the tolerance.
            if (change < 1e-6 || change * change < last - change) {
                if (network.timing().unsynchronised()) {
                    pool(cycle);
                }
                return turns * cycle.period();
            }
            if (!(Vectors.largestMagnitude(state) < 1e100)) {
                break;
            }
            last = change;
        }
        throw new NumericalException(
                "start steady: the model has no state that recurs here: its mean or its variance never settles");
    }

    /** Puts the mean and covariance of cells of all ages in place of the state. */
    private void pool(Cycle cycle) {
        Map<Cycle.Age, double[]> states = new LinkedHashMap<>();
        double[] total = new double[state.length];
        cycle.visit(this, cycle.ages(AGES), age -> {
            states.put(age, state.clone());
            Vectors.addScaled(total, age.share(), state);
            tape.push(state);
            tape.push(age.share());
            tape.push(AGE);
        });
        states.forEach((age, own) -> eachPair(
                (i, j) -> total[Packed.index(n, i, j)] += age.share() * (own[i] - total[i]) * (own[j] - total[j])));
        System.arraycopy(total, 0, state, 0, state.length);
        tape.push(state);
        tape.push(POOLED);
    }

    private void eachPair(BiConsumer<Integer, Integer> action) {
        for (int i = 0; state.length > n && i < n; i++) {
            for (int j = 0; j <= i; j++) {
                action.accept(i, j);
            }
        }
    }

    void rewind(int entry) {
        double[] adjoint = trajectory.adjoint();
        if (entry == POOLED) {
            tape.pop(pooled);
            System.arraycopy(adjoint, 0, ofPooled, 0, adjoint.length);
            Arrays.fill(adjoint, 0);
        } else if (entry == AGE) {
            double share = tape.pop();
            tape.pop(state);
            Vectors.addScaled(adjoint, share, ofPooled);
            eachPair((i, j) -> {
                adjoint[i] += share * ofPooled[Packed.index(n, i, j)] * (state[j] - pooled[j]);
                adjoint[j] += share * ofPooled[Packed.index(n, i, j)] * (state[i] - pooled[i]);
            });
        } else {
            system.holdTime(tape.pop());
            for (int left = (int) tape.pop(); left > 0; left--) {
                solver.reverse(adjoint);
            }
            system.holdTime(Double.NaN);
        }
    }
}
