package org.entromatch.forward.internal.master;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Seeds;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.Thinning;
import org.entromatch.common.internal.TooExpensive;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.dynamics.Leg;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.network.Network;

/**
 * How much of the lattice is kept, and how finely. Arrays are by state, in its own units.
 *
 * @param timeStep the longest step under rates that change in time
 */
public record Extent(double[] low, double[] high, double[] spacing, double timeStep) {
    private static final long MAX_JUMPS = 200_000;

    private static final int TRIAL_PATHS = 48;
    private static final int TRIAL_TIMES = 16;
    private static final int MAX_PROTOCOLS = 12;

    /** Around where some trial paths go. */
    public static Extent around(MasterEquation equation, double[] parameters, List<Protocol> protocols) {
        int n = equation.n;
        Network network = equation.model.network();
        double[] low = new double[n];
        double[] high = new double[n];
        double[] widest = new double[n];
        Arrays.fill(low, Double.POSITIVE_INFINITY);
        Arrays.fill(high, Double.NEGATIVE_INFINITY);
        double span = 0;
        for (Protocol given : Thinning.evenly(protocols, MAX_PROTOCOLS)) {
            double start = given.start(network);
            span = Math.max(span, given.end() - start);
            DoubleStream grid = IntStream.rangeClosed(0, TRIAL_TIMES)
                    .mapToDouble(i -> start + (given.end() - start) * i / TRIAL_TIMES);
            Protocol protocol = given.at(
                    DoubleStream.concat(grid, Arrays.stream(given.times()).filter(Double::isInfinite))
                            .toArray(),
                    network);
            List<double[][]> paths = trials(equation, parameters, protocol);
            for (int row = 0; row < protocol.times().length; row++) {
                for (int i = 0; i < n; i++) {
                    var seen = new SummaryStatistics();
                    for (double[][] path : paths) {
                        seen.addValue(path[row][i]);
                    }
                    low[i] = Math.min(low[i], seen.getMin());
                    high[i] = Math.max(high[i], seen.getMax());
                    widest[i] = Math.max(widest[i], seen.getStandardDeviation());
                }
            }
        }
        double[] molecules = network.molecules();
        double[] spacing = new double[n];
        Arrays.setAll(
                spacing,
                i -> equation.diffuses
                        ? Math.max(widest[i] / 5, 1e-3 * Math.max(1e-6, high[i] - low[i]))
                        : molecules[i] > 0 ? molecules[i] : 1);
        // Before the start, paths pass from their initial values to the steady state.
        for (int i = 0; i < n; i++) {
            double value = initialValue(equation, parameters, protocols.get(0), i);
            low[i] = Math.min(low[i], value) - 2 * spacing[i];
            high[i] = Math.max(high[i], value) + 2 * spacing[i];
        }
        return new Extent(low, high, spacing, span / 4);
    }

    private static List<double[][]> trials(MasterEquation equation, double[] parameters, Protocol protocol) {
        try {
            return equation.simulator
                    .roughEnsemble(parameters, protocol)
                    .limitedTo(MAX_JUMPS)
                    .paths(TRIAL_PATHS, 0, TaskRunner.SERIAL);
        } catch (NumericalException failure) {
            throw new TooExpensive("this model has too many states for `method(fsp)`: "
                    + String.valueOf(failure.getMessage()).replaceFirst("\\. .*", "")
                    + ". Use `method(particle)` or `method(mixture)`.");
        }
    }

    private static double initialValue(MasterEquation equation, double[] parameters, Protocol protocol, int index) {
        Leg start = Leg.of(equation.model, parameters, protocol).get(0);
        Slots slots = equation.model.newSlots();
        slots.set(0, start.slots());
        double[] state = new double[equation.n];
        equation.simulator
                .assignments(slots)
                .initialise(start.from(), state, new double[equation.n], Seeds.stream(0, 0));
        return state[index];
    }

    /** How far a side of this state is usually moved outwards. */
    double stride(int state) {
        return 0.2 * (high[state] - low[state]) + 3 * spacing[state];
    }

    /** Moves one side of one state outwards: the lower one if the distance is negative. */
    static UnaryOperator<Extent> wider(int state, double distance) {
        return extent -> {
            double[] low = extent.low.clone();
            double[] high = extent.high.clone();
            (distance < 0 ? low : high)[state] += distance;
            return new Extent(low, high, extent.spacing, extent.timeStep);
        };
    }

    public Extent spaced(double factor) {
        return new Extent(low, high, Vectors.times(factor, spacing), timeStep);
    }

    public Extent withShorterSteps() {
        return new Extent(low, high, spacing, timeStep / 2);
    }

    int first(int state) {
        return (int) Math.floor(low[state] / spacing[state]);
    }

    int width(int state) {
        return (int) Math.min(Integer.MAX_VALUE, Math.ceil(high[state] / spacing[state]) - first(state) + 1);
    }
}
