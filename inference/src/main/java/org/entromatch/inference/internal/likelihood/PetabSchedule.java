package org.entromatch.inference.internal.likelihood;

import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.Solver;
import org.entromatch.datasets.internal.petab.Experiment;
import org.entromatch.datasets.internal.petab.Measurement;
import org.entromatch.datasets.internal.petab.Period;
import org.entromatch.datasets.internal.petab.PetabProblem;
import org.entromatch.forward.internal.closure.GaussianMaps;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Network;
import org.jspecify.annotations.Nullable;

/** A problem compiled into the steps of its solves. Threads share it, and each runs it with a {@link PetabRunner}. */
final class PetabSchedule {
    /** What a solve does next. */
    sealed interface Step {}

    /** A step that reads the state at a time, which is infinite for the steady state. */
    sealed interface Look extends Step {
        double time();
    }

    /** Scores a measurement with one of the {@link #functions}. */
    record Measure(Measurement measurement, int function) implements Look {
        @Override
        public double time() {
            return measurement.time();
        }
    }

    /** Keeps the outputs of one of the {@link #functions} under an index. */
    record Read(double time, int function, List<Double> numbers, int index) implements Look {}

    /**
     * Begins a later period.
     *
     * @param inputs positions among the {@link #inputValues}
     * @param jump one of the {@link #functions}, or -1 where no state is assigned
     */
    record Change(double time, int[] inputs, int jump) implements Step {}

    /** Runs to the steady state. */
    record Settle(boolean timeMatters) implements Step {}

    /** An experiment's steps, and the time that they reach. */
    record Branch(String name, List<Step> steps, double end) {}

    /** A start, with the experiments that go on from it: several, where they share a pre-equilibration. */
    record Trunk(double time, int[] inputs, @Nullable Settle preequilibration, List<Branch> branches) {}

    final Dynamics dynamics;
    final List<Trunk> trunks = new ArrayList<>();
    final List<CompiledFunction> functions = new ArrayList<>();
    /** Every value that an input takes, as a function of the estimated parameters. */
    final CompiledFunction inputValues;

    private final Network network;
    private final Map<Expr, Integer> inputPositions = new LinkedHashMap<>();
    private final Map<Object, Integer> functionPositions = new HashMap<>();

    /** For the likelihood. */
    static PetabSchedule scoring(PetabProblem problem, Solver solver) {
        return new PetabSchedule(problem, solver, (schedule, experiment) -> experiment.measurements().stream()
                .map(schedule::measure)
                .toList());
    }

    /** For what the probes read, each under its position in the list. */
    static PetabSchedule reading(PetabProblem problem, Solver solver, List<PetabCourses.Probe> probes) {
        return new PetabSchedule(problem, solver, (schedule, experiment) -> IntStream.range(0, probes.size())
                .filter(i -> probes.get(i).experiment().equals(experiment.name()))
                .mapToObj(i -> schedule.read(probes.get(i), i))
                .sorted(Comparator.comparingDouble(Look::time))
                .toList());
    }

    private PetabSchedule(
            PetabProblem problem, Solver solver, BiFunction<PetabSchedule, Experiment, List<Look>> looksAt) {
        network = problem.network();
        List<String> names =
                network.parameters().stream().map(Network.Parameter::name).toList();
        dynamics = Dynamics.of(network, solver, names);
        Map<Period, Trunk> shared = new HashMap<>();
        for (Experiment experiment : problem.experiments()) {
            List<Look> looks = looksAt.apply(this, experiment);
            if (looks.isEmpty()) {
                continue;
            }
            Period first = experiment.periods().get(0);
            Trunk trunk = Double.isFinite(first.time()) ? trunk(first) : shared.computeIfAbsent(first, this::trunk);
            trunk.branches().add(branch(experiment, looks));
        }
        inputValues = CompiledFunction.of(
                List.copyOf(inputPositions.keySet()),
                names.stream().map(Exprs::symbol).toList(),
                List.of());
    }

    private Trunk trunk(Period first) {
        boolean settles = !Double.isFinite(first.time());
        Trunk trunk = new Trunk(
                settles ? 0 : first.time(), positions(first), settles ? settle(first) : null, new ArrayList<>());
        trunks.add(trunk);
        return trunk;
    }

    private int[] positions(Period period) {
        return period.inputs().stream()
                .mapToInt(value -> inputPositions.computeIfAbsent(value, absent -> inputPositions.size()))
                .toArray();
    }

    private Look measure(Measurement measurement) {
        return new Measure(
                measurement,
                function(measurement.observation(), () -> PetabScores.compile(measurement.observation(), dynamics)));
    }

    private Look read(PetabCourses.Probe probe, int index) {
        PetabCourses.Readout readout = probe.readout();
        return new Read(
                probe.time(),
                function(readout, () -> dynamics.compile(readout.outputs(), readout.symbols())),
                probe.numbers(),
                index);
    }

    private Branch branch(Experiment experiment, List<Look> looks) {
        List<Step> steps = new ArrayList<>();
        Deque<Period> periods = new ArrayDeque<>(experiment.periods());
        Period current = periods.remove();
        double end = current.time();
        boolean settled = false;
        for (Look look : looks) {
            while (!periods.isEmpty() && periods.element().time() <= look.time()) {
                current = periods.remove();
                end = current.time();
                Map<Integer, Expr> assigned = current.assignments();
                int jump = assigned.isEmpty()
                        ? -1
                        : function(
                                assigned, () -> dynamics.compile(closure -> GaussianMaps.assigned(closure, assigned)));
                steps.add(new Change(end, positions(current), jump));
            }
            if (Double.isFinite(look.time())) {
                end = look.time();
            } else if (!settled) {
                settled = true;
                steps.add(settle(current));
            }
            steps.add(look);
        }
        return new Branch(experiment.name(), steps, end);
    }

    private int function(Object key, Supplier<CompiledFunction> compiler) {
        return functionPositions.computeIfAbsent(key, absent -> {
            functions.add(compiler.get());
            return functions.size() - 1;
        });
    }

    /** Time often drops out under a period's inputs, as when a timed dose is zero. */
    private Settle settle(Period period) {
        Map<Expr, Expr> inputs = new HashMap<>();
        network.inputs()
                .forEach(input ->
                        inputs.put(symbol(input.name()), period.inputs().get(inputs.size())));
        List<Expr> rates = Stream.concat(
                        network.states().stream().map(Network.State::drift),
                        network.reactions().stream().map(Network.Reaction::propensity))
                .toList();
        return new Settle(!network.events().isEmpty()
                || Graphs.topological(Graphs.substitute(rates, inputs)).contains(Exprs.TIME));
    }
}
