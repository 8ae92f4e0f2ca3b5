package org.entromatch.inference.internal.correction;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.entromatch.common.Method;
import org.entromatch.common.internal.TooExpensive;
import org.entromatch.datasets.internal.synthetic.ExperimentSimulator;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.stability.Drift;
import org.entromatch.forward.internal.stochastic.Ensemble;
import org.entromatch.forward.internal.stochastic.PathCost;
import org.entromatch.inference.internal.compiled.CompiledModel;

/** The ground truth of a check, kept within a budget that is counted in jumps and steps, never in seconds. */
final class SimulationBudget {
    /** Of one simulation, as {@link Ensemble#costOfPath} counts: some ten seconds on one core. */
    private static final double BUDGET = 1e10;

    private static final double BUDGET_OF_ALL_ROUNDS = 8 * BUDGET;

    private static final int MIN_PATHS = 400;

    private final CompiledModel model;
    private final ExperimentSimulator simulator;
    private final PathCost cost;
    private final boolean unlimited;
    private final Map<List<Double>, Boolean> multistable = new HashMap<>();
    private double spent;

    SimulationBudget(CompiledModel model, Protocol typical, double[] parameters, boolean unlimited) {
        this.model = model;
        this.unlimited = unlimited;
        simulator = model.simulator();
        cost = network().reactions().isEmpty()
                ? new PathCost(network(), 0, 0, 0, Double.POSITIVE_INFINITY)
                : simulator.cost(parameters, typical);
        if (cost.least() * MIN_PATHS > BUDGET_OF_ALL_ROUNDS) {
            throw new TooExpensive(
                    "the model is too stiff to be simulated, since it has reactions that are far faster than the experiment.");
        }
    }

    CompiledModel model() {
        return model;
    }

    Network network() {
        return model.dynamics().model().network();
    }

    Method method() {
        return isSmooth() ? Method.SDE : cost.cheapest();
    }

    /** Whether paths with the same random numbers change smoothly with the parameters. */
    boolean isSmooth() {
        return network().reactions().isEmpty();
    }

    /** Whether some species never averages more than a few molecules. */
    boolean hasFewMolecules() {
        return cost.fewestMolecules() < 5;
    }

    boolean isMultistable(double[] parameters) {
        Map<String, Double> values = new HashMap<>();
        IntStream.range(0, parameters.length)
                .forEach(i -> values.put(model.dynamics().model().free().get(i), parameters[i]));
        return multistable.computeIfAbsent(
                Arrays.stream(parameters).boxed().toList(),
                key -> Drift.stability(network().withValues(values)).isMultistable());
    }

    ExperimentSimulator simulator() {
        return simulator;
    }

    /** How many of the wanted paths fit into one of several equal shares of the budget. */
    int affordable(Ensemble ensemble, int wanted, int shares) {

        int count = unlimited ? wanted : (int) Math.min(wanted, BUDGET / shares / Math.max(1, ensemble.costOfPath()));
        if (count < Math.min(wanted, MIN_PATHS)) {
            throw new TooExpensive("simulating this model would take very long. `correct(on)` does it all the same.");
        }
        return count;
    }

    void spend(Ensemble ensemble, long count) {
        spent += count * ensemble.costOfPath();
    }

    double spent() {
        return spent;
    }

    void setSpent(double total) {
        spent = total;
    }

    boolean isExhausted() {
        return !unlimited && spent > BUDGET_OF_ALL_ROUNDS;
    }
}
