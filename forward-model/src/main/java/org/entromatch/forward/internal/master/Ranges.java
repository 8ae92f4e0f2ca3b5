package org.entromatch.forward.internal.master;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Packed;
import org.entromatch.common.internal.Seeds;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.Thinning;
import org.entromatch.common.internal.TooExpensive;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Exactness;
import org.entromatch.forward.internal.dynamics.Leg;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.dynamics.Trajectory;
import org.entromatch.forward.internal.network.Network;

/** By state: about how low and how high a process goes, and its largest sd. {@link Sizing} mends a poor guess. */
record Ranges(double[] low, double[] high, double[] widest) {
    private static final long MAX_JUMPS = 200_000;
    private static final int TRIAL_PATHS = 48;
    private static final int TRIAL_TIMES = 16;
    private static final int MAX_PROTOCOLS = 12;
    private static final double SDS = 3;

    /** From moments where those are exact, or where paths would have to settle, which a slow switch makes endless. Else from paths. */
    static Ranges of(MasterEquation equation, double[] parameters, List<Protocol> protocols) {
        Network network = equation.model.network();
        boolean byMoments = !equation.diffuses
                && (network.steady()
                        || Exactness.of(network.with(network.inputs(), network.events(), List.of())) != Exactness.NONE);
        try {
            return of(equation, parameters, protocols, byMoments);
        } catch (NumericalException failure) {
            try {
                return of(equation, parameters, protocols, !byMoments);
            } catch (NumericalException again) {
                throw new TooExpensive("this model has too many states for `method(fsp)`: "
                        + String.valueOf(failure.getMessage()).replaceFirst("\\. .*", "")
                        + ". Use `method(particle)` or `method(mixture)`.");
            }
        }
    }

    private static Ranges of(
            MasterEquation equation, double[] parameters, List<Protocol> protocols, boolean byMoments) {
        Network network = equation.model.network();
        // Before the start, the process passes from its initial values to the steady state.
        double[] initial = initialValues(equation, parameters, protocols.get(0));
        var ranges = new Ranges(initial.clone(), initial.clone(), new double[equation.n]);
        for (Protocol given : Thinning.evenly(protocols, MAX_PROTOCOLS)) {
            double start = given.start(network);
            DoubleStream grid = IntStream.rangeClosed(0, TRIAL_TIMES)
                    .mapToDouble(i -> start + (given.end() - start) * i / TRIAL_TIMES);
            Protocol protocol = given.at(
                    DoubleStream.concat(grid, Arrays.stream(given.times()).filter(Double::isInfinite))
                            .toArray(),
                    network);
            if (byMoments) {
                ranges.addMoments(equation, parameters, protocol);
            } else {
                ranges.addPaths(equation.simulator
                        .roughEnsemble(parameters, protocol)
                        .limitedTo(MAX_JUMPS)
                        .paths(TRIAL_PATHS, 0, TaskRunner.SERIAL));
            }
        }
        return ranges;
    }

    private void addMoments(MasterEquation equation, double[] parameters, Protocol protocol) {
        Trajectory trajectory = equation.approximation(Method.LNA).newTrajectory(Dynamics.HASTY);
        trajectory.start(parameters, protocol, false);
        for (int row = 0; row < protocol.times().length; row++) {
            trajectory.moveTo(row);
            for (int i = 0; i < low.length; i++) {
                double mean = trajectory.state()[i];
                double sd = Math.sqrt(Math.max(0, trajectory.state()[Packed.index(low.length, i, i)]));
                add(
                        i,
                        mean >= 0 && !equation.diffuses ? Math.max(0, mean - SDS * sd) : mean - SDS * sd,
                        mean + SDS * sd,
                        sd);
            }
        }
    }

    private void addPaths(List<double[][]> paths) {
        for (int row = 0; row < paths.get(0).length; row++) {
            for (int i = 0; i < low.length; i++) {
                var seen = new SummaryStatistics();
                for (double[][] path : paths) {
                    seen.addValue(path[row][i]);
                }
                add(i, seen.getMin(), seen.getMax(), seen.getStandardDeviation());
            }
        }
    }

    private void add(int state, double least, double most, double sd) {
        if (!Double.isFinite(most - least)) {
            throw new NumericalException("its states have no bound");
        }
        low[state] = Math.min(low[state], least);
        high[state] = Math.max(high[state], most);
        widest[state] = Math.max(widest[state], sd);
    }

    private static double[] initialValues(MasterEquation equation, double[] parameters, Protocol protocol) {
        Leg start = Leg.of(equation.model, parameters, protocol).get(0);
        Slots slots = equation.model.newSlots();
        slots.set(0, start.slots());
        double[] state = new double[equation.n];
        equation.simulator
                .assignments(slots)
                .initialise(start.from(), state, new double[equation.n], Seeds.stream(0, 0));
        return state;
    }
}
