package org.entromatch.inference.internal.analysis.predict;

import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Quantiles;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.Thinning;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.inference.internal.analysis.draws.Average;
import org.entromatch.inference.internal.analysis.draws.Draw;
import org.entromatch.inference.internal.analysis.draws.Protocols;
import org.entromatch.inference.internal.likelihood.HiddenStates;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.findings.Smoothed;

/** The states of every tracked cell, and its values that vary between cells, given its data and over the draws. */
public final class SmoothedCells {

    private static final int MAX_DRAWS = 20;

    /** Rows times draws. Many cells get by with few draws, since they leave little doubt about the parameters. */
    private static final int BUDGET = 40_000;

    private SmoothedCells() {}

    public static List<Smoothed> of(
            Run run,
            Prepared model,
            Function<List<Expr>, HiddenStates.Smoothing> smoothers,
            TaskRunner runner,
            Consumer<String> notes) {
        Network network = model.network();
        if (network.states().size() > Courses.MAX_STATES) {
            notes.accept("Hidden states are smoothed only in models of up to " + Courses.MAX_STATES + " states.");
            return List.of();
        }
        List<Network.Definition> variables = Stream.of(network.outputs().stream(), varying(network), expected(network))
                .flatMap(each -> each)
                .distinct()
                .toList();
        HiddenStates.Smoothing smoother = smoothers.apply(
                variables.stream().map(Network.Definition::value).toList());
        int count = Math.min(
                MAX_DRAWS,
                BUDGET
                        / (run.outcome().likelihood().isGaussian() ? 1 : 8)
                        / run.data().rows());
        List<double[]> draws = count < 2 ? List.of(run.best()) : Draw.values(Draw.thinned(run, count));
        List<Experiment> cells = run.data().experiments();
        int[] detailed = Thinning.evenly(cells.size(), Smoothed.inDetail(cells.size()));
        Set<String> counted = network.reactions().stream()
                .flatMap(reaction -> reaction.meanChange().keySet().stream())
                .map(state -> network.states().get(state).name())
                .collect(Collectors.toSet());
        Set<String> failures = new ConcurrentSkipListSet<>();
        List<Smoothed> rows = runner
                .map(cells.size(), i -> {
                    Experiment cell = cells.get(i);
                    Protocol own = cell.protocol();
                    Protocol protocol = network.resets() || Arrays.binarySearch(detailed, i) < 0
                            ? own
                            : own.glancingAt(
                                    apart(Protocols.grid(own, network.startTime(), Courses.INTERVALS), own), network);
                    try {
                        return rows(
                                counted,
                                cell,
                                protocol,
                                variables,
                                Solved.atEach(
                                        draws.size(),
                                        draw -> smoother.smooth(cell, protocol, draws.get(draw)),
                                        runner,
                                        failures::add));
                    } catch (NumericalException failure) {
                        failures.add("The hidden states" + (cell.cell().isEmpty() ? "" : " of '" + cell.cell() + "'")
                                + " are left out: " + failure.getMessage());
                        return List.<Smoothed>of();
                    }
                })
                .stream()
                .flatMap(List::stream)
                .toList();
        failures.stream().limit(3).forEach(notes);
        return rows;
    }

    /** Without the times that differ from a row's only by rounding. */
    private static double[] apart(double[] grid, Protocol own) {
        double near = 1e-9 * (grid[grid.length - 1] - grid[0]);
        return Arrays.stream(grid)
                .filter(time -> own.rowAt(time - near) == own.rowAt(time + near))
                .toArray();
    }

    private static List<Smoothed> rows(
            Set<String> counted,
            Experiment cell,
            Protocol protocol,
            List<Network.Definition> variables,
            List<double[][]> courses) {
        List<Smoothed> rows = new ArrayList<>();
        for (int v = 0; v < variables.size(); v++) {
            for (int row = 0; row < protocol.times().length; row++) {
                Average mixed = mixed(courses, row, v);
                double[] band = band(mixed, counted.contains(variables.get(v).name()));
                rows.add(new Smoothed(
                        cell.condition(),
                        cell.cell(),
                        variables.get(v).name(),
                        protocol.times()[row],
                        mixed.mean(),
                        mixed.sd(),
                        band[0],
                        band[1]));
            }
        }
        return rows;
    }

    /** Near zero a count is skewed and cannot be negative, so a gamma distribution with its moments stands for it. */
    private static double[] band(Average state, boolean isCount) {
        double reach = Quantiles.Z95 * state.sd();
        if (!isCount || !(state.mean() < 6 * state.sd())) {
            return new double[] {state.mean() - reach, state.mean() + reach};
        }
        if (!(state.mean() > 0.1 * state.sd())) {
            return new double[] {0, Math.max(0, state.mean())};
        }
        double shape = Math.pow(state.mean() / state.sd(), 2);
        var gamma = new GammaDistribution(null, shape, 1);
        return DoubleStream.of(0.05, 0.95)
                .map(level -> Math.max(0, gamma.inverseCumulativeProbability(level)) * state.mean() / shape)
                .toArray();
    }

    private static Average mixed(List<double[][]> courses, int row, int variable) {
        double[] means = new double[courses.size()];
        double within = 0;
        for (int draw = 0; draw < means.length; draw++) {
            means[draw] = courses.get(draw)[row][2 * variable];
            within += Math.max(0, courses.get(draw)[row][2 * variable + 1]) / means.length;
        }
        Average between = Average.of(means);
        return new Average(between.mean(), between.variance() + within);
    }

    /** The named values that differ between cells and depend on no other state. */
    private static Stream<Network.Definition> varying(Network network) {
        Set<Expr> effects = network.states().stream()
                .filter(Network.State::isEffect)
                .map(state -> symbol(state.name()))
                .collect(Collectors.toSet());
        return network.definitions().stream().filter(definition -> {
            Set<Expr> symbols = Graphs.symbols(definition.value());
            List<Expr> states =
                    network.stateSymbols().stream().filter(symbols::contains).toList();
            return !states.isEmpty() && effects.containsAll(states) && !symbols.contains(Exprs.TIME);
        });
    }

    /** What each observable would read without its error, unless that is a state, so that its data can be shown. */
    private static Stream<Network.Definition> expected(Network network) {
        return network.observables().stream()
                .map(each -> new Network.Definition(
                        Smoothed.expected(each.name()), each.law().typical()))
                .filter(each -> !network.stateSymbols().contains(each.value()));
    }
}
