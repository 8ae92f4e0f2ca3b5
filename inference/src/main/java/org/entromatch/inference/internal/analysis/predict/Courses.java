package org.entromatch.inference.internal.analysis.predict;

import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.Quantiles;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.Thinning;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.inference.internal.analysis.Smoothed;
import org.entromatch.inference.internal.analysis.draws.Average;
import org.entromatch.inference.internal.analysis.draws.Draw;
import org.entromatch.inference.internal.analysis.draws.Protocols;
import org.entromatch.inference.internal.likelihood.HiddenStates;
import org.entromatch.inference.internal.likelihood.Track;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.result.Forecast;

/** The curves that a fit keeps for its figures. */
public final class Courses {
    private static final int MAX_CONDITIONS = 12;
    private static final int MAX_CELLS = 6;
    private static final int MAX_STATES = 20;
    private static final int DRAWS = 40;
    private static final int SMOOTHED_DRAWS = 20;
    private static final int INTERVALS = 80;

    private Courses() {}

    /**
     * The population under each condition. Where a condition's tracked cells differ, it has the longest one's inputs.
     */
    public static List<Forecast> fitted(Run run, Dynamics dynamics, TaskRunner runner, Consumer<String> notes) {
        try {
            return population(run, dynamics, runner, notes);
        } catch (NumericalException failure) {
            Solver linear = dynamics.solver().withMethod(Method.LNA);
            if (!dynamics.hasCovariance() || linear.equals(dynamics.solver())) {
                throw failure;
            }
            List<Forecast> curves = population(run, Dynamics.of(dynamics.model(), linear), runner, notes);
            notes.accept("The fitted curves are those of lna, because "
                    + dynamics.solver().method() + " blows up without the data to hold it.");
            return curves;
        }
    }

    private static List<Forecast> population(Run run, Dynamics dynamics, TaskRunner runner, Consumer<String> notes) {
        Network network = dynamics.model().network();
        var forecaster = new GaussianForecaster(dynamics);
        List<double[]> draws = Draw.values(Draw.thinned(run, DRAWS));
        Stream<Question> questions = run.data().isItemised()
                ? run.data().experiments().stream().map(each -> curves(each, network))
                : conditions(run.data(), network, notes);
        return questions
                .flatMap(question -> forecaster.forecast(question, draws, runner, notes).stream())
                .toList();
    }

    private static Stream<Question> conditions(TimeCourses data, Network network, Consumer<String> notes) {
        Map<String, Experiment> longest = data.longest(Experiment::condition);
        if (longest.size() > MAX_CONDITIONS || network.outputs().size() > MAX_STATES) {
            notes.accept("Fitted curves are kept for the first " + MAX_CONDITIONS + " conditions and " + MAX_STATES
                    + " states at most.");
        }
        return longest.values().stream().limit(MAX_CONDITIONS).map(each -> {
            Protocol given = each.protocol(each.firstRows());
            return Question.of(
                    each.condition(),
                    given.at(Protocols.grid(given, network.startTime(), INTERVALS)),
                    network,
                    MAX_STATES,
                    time -> true);
        });
    }

    /** The observables that an experiment lists, on a grid that has the measurements' times in it. */
    private static Question curves(Experiment experiment, Network network) {
        double[] measured = Arrays.stream(experiment.times()).distinct().toArray();
        double start = experiment.protocol().start(network);
        double span = Arrays.stream(measured).filter(Double::isFinite).max().orElse(start) - start;
        DoubleStream between =
                IntStream.range(0, measured.length > 1 ? INTERVALS : 0).mapToDouble(i -> start + span * i / INTERVALS);
        return Question.of(
                experiment,
                DoubleStream.concat(between, Arrays.stream(measured))
                        .sorted()
                        .distinct()
                        .toArray(),
                network,
                0);
    }

    /** The states of some tracked cells, and the values that vary between cells, over the draws. */
    public static List<Smoothed> smoothed(
            Run run,
            Dynamics dynamics,
            HiddenStates states,
            List<Experiment> cells,
            TaskRunner runner,
            Consumer<String> notes) {
        Network network = dynamics.model().network();
        if (!dynamics.hasCovariance()) {
            return List.of();
        }
        if (network.states().size() > MAX_STATES) {
            notes.accept("Hidden states are smoothed only in models of up to " + MAX_STATES + " states.");
            return List.of();
        }
        List<Network.Definition> variables = variables(dynamics.model());
        var smoother = states.smoother(
                variables.stream().map(Network.Definition::value).toList());
        List<double[]> draws = Draw.values(Draw.thinned(run, SMOOTHED_DRAWS));
        List<Smoothed> rows = new ArrayList<>();
        for (Experiment cell : Thinning.evenly(cells, MAX_CELLS)) {
            Track track = Protocols.filled(
                    Track.of(cell, network.observables()),
                    Protocols.grid(cell.protocol(), network.startTime(), INTERVALS));
            List<double[][]> courses =
                    Solved.atEach(draws.size(), i -> smoother.apply(track, draws.get(i)), runner, notes);
            for (int v = 0; v < variables.size(); v++) {
                for (int row = 0; row < track.values().length; row++) {
                    Average mixed = mixed(courses, row, v);
                    double reach = Quantiles.Z95 * mixed.sd();
                    rows.add(new Smoothed(
                            cell.condition(),
                            cell.cell(),
                            variables.get(v).name(),
                            track.protocol().times()[row],
                            mixed.mean(),
                            mixed.sd(),
                            mixed.mean() - reach,
                            mixed.mean() + reach));
                }
            }
        }
        return rows;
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

    private static List<Network.Definition> variables(Prepared model) {
        Network network = model.network();
        Set<Expr> hidden = network.states().stream()
                .filter(Network.State::hidden)
                .map(state -> symbol(state.name()))
                .collect(Collectors.toSet());
        Stream<Network.Definition> varying = network.definitions().stream().filter(definition -> {
            Set<Expr> symbols = new HashSet<>(Graphs.symbols(definition.value()));
            model.free().forEach(name -> symbols.remove(symbol(name)));
            return !symbols.isEmpty() && hidden.containsAll(symbols);
        });
        return Stream.concat(network.outputs().stream(), varying).distinct().toList();
    }
}
