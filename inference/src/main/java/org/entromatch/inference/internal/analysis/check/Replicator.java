package org.entromatch.inference.internal.analysis.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.Thinning;
import org.entromatch.common.internal.work.Work;
import org.entromatch.datasets.internal.synthetic.ExperimentSimulator;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.stochastic.Ensemble;
import org.entromatch.forward.internal.stochastic.PathCost;
import org.entromatch.inference.internal.analysis.draws.Draw;
import org.entromatch.inference.internal.likelihood.compiled.CompiledModel;

/**
 * Simulates measured cells within a budget. A fit without a covariance, such as one by the rate equations, gets its one
 * course with measurement errors added.
 */
final class Replicator {
    static final int MIN_PATHS = 400;

    /** In nanoseconds, as {@link Ensemble#costOfPath} counts. */
    private static final double BUDGET = 2e8;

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
        if (!model.dynamics().hasCovariance()) {
            simulator = model.simulator(Method.ODE);
            ensemble = simulator.ensemble(best, protocols.get(0), 1, work.runner());
            costOfPath = ensemble.costOfPath();
            return;
        }
        simulator = model.simulator();
        Protocol costliest =
                Collections.max(Thinning.evenly(protocols, PROBED_PROTOCOLS), Comparator.comparingDouble(protocol -> {
                    PathCost cost = simulator.cost(best, protocol);
                    return cost.jumps() + cost.relaxations();
                }));
        if (simulator.cost(best, costliest).isTooStiff()) {
            throw new NumericalException("the model is too stiff to simulate cheaply");
        }
        double mostJumps = Thinning.evenly(draws, PROBED_DRAWS).stream()
                .mapToDouble(
                        draw -> simulator.cost(draw.parameters(), costliest).jumps())
                .max()
                .orElse(0);
        ensemble = simulator.ensemble(best, costliest, MIN_PATHS, work.runner()).limitedTo(30 * mostJumps + 10_000);
        costOfPath = ensemble.costOfPath();
        ensemble.warnings().forEach(warning -> notes.accept("In the check of the fit, " + warning + "."));
        if (ensemble.method() == Method.LEAP
                && !model.dynamics().model().network().timing().isStepped()) {
            notes.accept("The check of the fit simulated by leap, since a path has about "
                    + Numbers.rounded(simulator.cost(best, costliest).jumps(), 2) + " jumps.");
        }
    }

    /** How many paths the budget allows. */
    int affordable() {
        return (int) Math.max(MIN_PATHS, Math.min(1e6, BUDGET / costOfPath));
    }

    /**
     * Some cells. A path that fails, or that the reader refuses with a {@link NumericalException}, is drawn again: the
     * data, too, are of cells that did not blow up.
     *
     * @param reader takes a cell's measurements, by time and observable
     */
    <T> List<T> cells(
            double[] parameters, Protocol protocol, int count, Function<double[][], T> reader, RandomGenerator random) {
        Ensemble source = ensemble.steppedFor(parameters).under(protocol);
        List<T> cells = new ArrayList<>();
        List<NumericalException> causes = new ArrayList<>();
        for (int tried = 0; cells.size() < count; ) {
            if (tried >= TRIES * count) {
                throw causes.get(0);
            }
            int wanted = count - cells.size();
            source.forEachSurvivor(0, wanted, random.nextLong(), (index, path) -> {
                        try {
                            cells.add(reader.apply(Arrays.stream(path)
                                    .map(row -> simulator.measure(row, random))
                                    .toArray(double[][]::new)));
                        } catch (NumericalException refused) {
                            causes.add(refused);
                        }
                    })
                    .ifPresent(causes::add);
            tried += wanted;
            attempts.addAndGet(wanted);
            failures.addAndGet(count - cells.size());
        }
        return cells;
    }

    void noteFailures(Consumer<String> notes) {
        if (failures.get() > 0.02 * attempts.get()) {
            notes.accept(Math.round(100.0 * failures.get() / attempts.get())
                    + " % of the simulated paths blew up or could not be scored, and were drawn again.");
        }
    }
}
