package org.entromatch.inference.internal.analysis.check;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.Thinning;
import org.entromatch.datasets.internal.synthetic.ExperimentSimulator;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.stochastic.Ensemble;
import org.entromatch.forward.internal.stochastic.PathCost;
import org.entromatch.forward.internal.stochastic.PathSimulator;
import org.entromatch.inference.internal.analysis.draws.Draw;
import org.entromatch.inference.internal.compiled.CompiledModel;
import org.entromatch.inference.internal.work.Work;

/**
 * Simulates measured cells within a budget: by jumps where that is affordable, else as a diffusion. A fit without a
 * covariance, such as one by the rate equations, gets its one course with measurement errors added.
 */
final class Replicator {
    static final int MIN_PATHS = 400;

    /** In jumps of a small network, each some 20 ns. */
    private static final double BUDGET = 2e7;

    /** How far the budget may be passed to reach the fewest paths. */
    private static final double OVERDRAFT = 4;

    private static final double MAX_RELAXATIONS = 4000;
    private static final int PROBED_PROTOCOLS = 12;
    private static final int PROBED_DRAWS = 40;
    private static final int TRIES = 8;

    private final ExperimentSimulator simulator;
    private final Ensemble ensemble;
    private final double costOfPath;
    private final AtomicLong attempts = new AtomicLong();
    private final AtomicLong failures = new AtomicLong();

    /**
     * Chooses the method of simulation.
     *
     * @throws NumericalException if none is affordable
     */
    Replicator(
            CompiledModel model,
            double[] best,
            List<Draw> draws,
            List<Protocol> protocols,
            Work work,
            Consumer<String> notes) {
        Dynamics dynamics = model.dynamics();
        Network network = dynamics.model().network();
        int times = protocols.stream()
                .mapToInt(protocol -> protocol.times().length)
                .max()
                .orElseThrow();
        double reading = 2.0 * times * (1 + network.observables().size());
        if (!dynamics.hasCovariance()) {
            simulator = model.simulator(Method.ODE);
            ensemble = simulator.ensemble(best, protocols.get(0), 1, work.runner());
            costOfPath = reading;
            return;
        }

        Protocol costliest =
                Collections.max(Thinning.evenly(protocols, PROBED_PROTOCOLS), Comparator.comparingDouble(protocol -> {
                    PathCost cost = model.pathCost(best, protocol);
                    return cost.jumps() + cost.relaxations();
                }));
        List<PathCost> costs = Thinning.evenly(draws, PROBED_DRAWS).stream()
                .map(draw -> model.pathCost(draw.parameters(), costliest))
                .toList();
        DoubleSummaryStatistics jumps =
                costs.stream().mapToDouble(PathCost::jumps).summaryStatistics();
        double size = 0.5
                + (network.reactions().size()
                                + network.noises().size()
                                + network.states().size())
                        / 12.0;
        boolean hasJumps = PathSimulator.truthFor(network) == Method.SSA;
        boolean byJumps = hasJumps && jumps.getAverage() * size * MIN_PATHS <= OVERDRAFT * BUDGET;
        if (!byJumps
                && costs.stream().mapToDouble(PathCost::relaxations).average().orElse(0) > MAX_RELAXATIONS + times) {
            throw new NumericalException("the model is too stiff to simulate cheaply. `predict()` with `method("
                    + PathSimulator.truthFor(network) + ")` has no such limit");
        }
        simulator = new ExperimentSimulator(
                dynamics.model(),
                Solver.of(byJumps ? Method.SSA : Method.SDE),
                network.observables(),
                (long) (30 * jumps.getMax()) + 10_000);
        ensemble = simulator.ensemble(best, costliest, MIN_PATHS, work.runner());
        costOfPath = reading
                + size
                        * (byJumps
                                ? jumps.getAverage()
                                : 3 * costs.get(0).duration() / Math.max(ensemble.step(), Double.MIN_NORMAL));
        ensemble.warnings().forEach(warning -> notes.accept("In the check of the fit, " + warning + "."));
        if (hasJumps && !byJumps) {
            notes.accept("The check of the fit simulated the diffusion, since a path has about "
                    + Numbers.rounded(jumps.getAverage(), 2) + " jumps.");
        }
    }

    /** How many paths the budget allows. */
    int affordable() {
        return (int) Math.max(MIN_PATHS, Math.min(1e6, BUDGET / costOfPath));
    }

    /**
     * One thread's source of cells. A path that fails, or that the reader refuses with a {@link NumericalException}, is
     * drawn again: the data, too, are of cells that did not blow up.
     *
     * @param reader takes a cell's measurements, by time and observable
     */
    <T> Function<RandomGenerator, T> cells(double[] parameters, Protocol protocol, Function<double[][], T> reader) {
        Function<RandomGenerator, double[][]> source =
                ensemble.at(parameters).under(protocol).newSampler();
        return random -> {
            for (int attempt = 1; ; attempt++) {
                attempts.incrementAndGet();
                try {
                    return reader.apply(Arrays.stream(source.apply(random))
                            .map(row -> simulator.measure(row, random))
                            .toArray(double[][]::new));
                } catch (NumericalException failure) {
                    failures.incrementAndGet();
                    if (attempt == TRIES) {
                        throw failure;
                    }
                }
            }
        };
    }

    void noteFailures(Consumer<String> notes) {
        if (failures.get() > 0.02 * attempts.get()) {
            notes.accept(Math.round(100.0 * failures.get() / attempts.get())
                    + " % of the simulated cells blew up or could not be scored, and were drawn again.");
        }
    }
}
