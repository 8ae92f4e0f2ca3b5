package org.entromatch.inference.internal.analysis.predict;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.Design;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.work.Work;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.inference.internal.analysis.draws.Draw;
import org.entromatch.inference.internal.analysis.draws.Protocols;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.result.Forecast;

/** The curves that a fit keeps for its figures. */
public final class Courses {
    private static final int MAX_CONDITIONS = 12;
    static final int MAX_STATES = 20;
    private static final int DRAWS = 40;
    static final int INTERVALS = 80;

    private static final int PATHS = 1600;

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

    /** The same from simulated paths, for a posterior that does not rest on a Gaussian. */
    public static List<Forecast> simulated(Run run, Dynamics dynamics, Work work, Consumer<String> notes) {
        Prepared model = dynamics.model();
        List<double[]> draws = Draw.values(Draw.thinned(run, DRAWS));
        List<Question> questions =
                conditions(run.data(), model.network(), notes).toList();
        if (PathForecaster.isTooStiff(questions, model, run.best())) {
            notes.accept("The fitted curves are Gaussian, because the model is too stiff to simulate cheaply.");
            return fitted(run, dynamics, work.runner(), notes);
        }
        return questions.stream()
                .flatMap(question -> PathForecaster.unexploded(
                        question,
                        model,
                        run.best(),
                        draws,
                        Math.max(8, PATHS / draws.size() / questions.size()),
                        work,
                        notes)
                        .stream())
                .toList();
    }

    private static List<Forecast> population(Run run, Dynamics dynamics, TaskRunner runner, Consumer<String> notes) {
        Network network = dynamics.model().network();
        var forecaster = new GaussianForecaster(dynamics, UnaryOperator.identity());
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
            Protocol given = data.design() == Design.TRACKED
                    ? each.protocol(each.firstRows())
                    : each.typicalProtocol(network.measuringInputs());
            return Question.of(each.condition(), drawn(given, network), network, MAX_STATES, row -> true);
        });
    }

    /** What is reset has a meaning only at the rows themselves. */
    private static Protocol drawn(Protocol given, Network network) {
        return network.resets() ? given : given.at(Protocols.grid(given, network.startTime(), INTERVALS), network);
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
}
