package org.entromatch.inference.internal.correction;

import static org.entromatch.forward.internal.expression.Exprs.abs;
import static org.entromatch.forward.internal.expression.Exprs.sum;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.datasets.internal.synthetic.Measurements;
import org.entromatch.datasets.internal.synthetic.Synthesizer;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.dynamics.Trajectory;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.stability.Stability;
import org.entromatch.forward.internal.stochastic.Ensemble;
import org.entromatch.forward.internal.stochastic.PathSimulator;
import org.entromatch.forward.internal.stochastic.Scheme;

/** The ground truth of a check, kept within a budget that is counted in jumps and steps, never in seconds. */
final class SimulationBudget {
    /** Jumps or steps in one simulation: some tens of seconds on one core. */
    private static final double BUDGET = 1e9;

    private static final double BUDGET_OF_ALL_ROUNDS = 8 * BUDGET;

    /** With more jumps in a path there are so many molecules that the Langevin equation stands in for them. */
    private static final double MAX_JUMPS = 2e5;

    private static final int MIN_PATHS = 400;

    private final Dynamics dynamics;
    private final PathSimulator paths;
    private final double jumps;
    private final boolean unlimited;
    private final Map<List<Double>, Boolean> multistable = new HashMap<>();
    private double spent;
    private double fewestMolecules = Double.POSITIVE_INFINITY;

    /** Thrown where the check would cost far more than the fit. */
    static final class TooExpensive extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    SimulationBudget(Dynamics dynamics, Protocol typical, double[] parameters, boolean unlimited) {
        this.dynamics = dynamics;
        this.unlimited = unlimited;
        Network network = dynamics.model().network();
        jumps = network.reactions().isEmpty() ? 0 : expectedJumps(typical, parameters);
        Method method = jumps > MAX_JUMPS ? Method.SDE : PathSimulator.truthFor(network);
        paths = PathSimulator.of(dynamics.model(), method, Scheme.SPLITTING, Measurements.readouts(network));
    }

    /** From the rate equations, since a closure that only a filter keeps in check may blow up without its data. */
    private double expectedJumps(Protocol protocol, double[] parameters) {
        Network network = dynamics.model().network();
        Dynamics means =
                Dynamics.of(network, Solver.of(Method.ODE), dynamics.model().free());
        Trajectory trajectory = means.newTrajectory(Dynamics.PATIENT);
        BoundFunction rate = trajectory.bind(means.compile(closure -> List.of(sum(network.reactions().stream()
                .map(reaction -> abs(reaction.propensity()))
                .toList()))));
        double[] total = new double[1];
        double before = network.startTime();
        trajectory.initialise(
                parameters, network.steady() ? dynamics.model().defaultInputs() : protocol.inputs()[0], before, false);
        double runIn = network.steady() ? trajectory.equilibrate() : 0;
        rate.apply(before, trajectory.state(), total);
        double expected = runIn * total[0];
        trajectory.release(protocol.inputs()[0], protocol.end());
        double[] peaks = new double[network.states().size()];
        for (int row = 0; row < protocol.times().length; row++) {
            double time = protocol.times()[row];
            trajectory.advanceTo(time);
            rate.apply(time, trajectory.state(), total);
            expected += (time - before) * total[0];
            before = time;
            trajectory.setInputs(protocol.inputs()[row]);
            Arrays.setAll(peaks, i -> Math.max(peaks[i], trajectory.state()[i]));
        }
        fewestMolecules = network.reactions().stream()
                .flatMap(reaction -> reaction.change().keySet().stream())
                .mapToDouble(i -> peaks[i])
                .min()
                .orElse(fewestMolecules);
        return expected;
    }

    Method method() {
        return paths.method();
    }

    /** Whether some species never averages more than a few molecules. */
    boolean hasFewMolecules() {
        return fewestMolecules < 5;
    }

    boolean isMultistable(double[] parameters) {
        Map<String, Double> values = new HashMap<>();
        IntStream.range(0, parameters.length)
                .forEach(i -> values.put(dynamics.model().free().get(i), parameters[i]));
        return multistable.computeIfAbsent(Arrays.stream(parameters).boxed().toList(), key -> Stability.of(
                        dynamics.model().network().withValues(values))
                .isMultistable());
    }

    Ensemble ensemble(double[] parameters, Protocol protocol, int count, TaskRunner runner) {
        return paths.ensemble(parameters, protocol, count, runner);
    }

    Synthesizer synthesizer() {
        return new Synthesizer(dynamics.model(), method());
    }

    /** How many of the wanted paths fit into one of several equal shares of the budget. */
    int affordable(Ensemble ensemble, int wanted, int shares) {

        int count = unlimited ? wanted : (int) Math.min(wanted, BUDGET / shares / Math.max(1, cost(ensemble)));
        if (count < Math.min(wanted, MIN_PATHS)) {
            throw new TooExpensive();
        }
        return count;
    }

    void spend(Ensemble ensemble, int count) {
        spent += count * cost(ensemble);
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

    private double cost(Ensemble ensemble) {
        return method() == Method.SSA
                ? jumps
                : ensemble.steps() * dynamics.model().network().states().size();
    }
}
