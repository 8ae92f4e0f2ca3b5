package org.entromatch.inference.internal.analysis.predict;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.entromatch.common.Design;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.work.Work;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.network.Labelling;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.stochastic.PathSimulator;
import org.entromatch.inference.internal.analysis.draws.Draw;
import org.entromatch.inference.internal.likelihood.ConditionedPaths;
import org.entromatch.inference.internal.likelihood.compiled.CompiledModel;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.result.Forecast;

/**
 * What a fitted model is asked about.
 *
 * @param values other values for parameters, estimated ones too, and other defaults for inputs
 * @param inputs as the steps of a {@link Treatment}
 * @param labels for some columns that parameters are {@code per}, the one label that is wanted
 * @param forecast whether each tracked cell goes on from its data; the values then hold from its last measurement on
 * @param draws how many posterior draws are used at most
 * @param paths how many paths a stochastic method simulates in all
 */
public record Scenario(
        double[] times,
        Map<String, Double> values,
        Map<String, NavigableMap<Double, Double>> inputs,
        Map<String, String> labels,
        boolean forecast,
        Solver solver,
        int draws,
        int paths) {
    private static final long MAX_NUMBERS = 30_000_000;

    /**
     * The rows of one experiment, label or cell.
     *
     * @param cell empty unless it is a forecast's
     */
    public record Answer(String cell, List<Forecast> rows) {}

    /** In each answer, by time and then by variable. The last argument hears how fresh paths were simulated. */
    public List<Answer> predict(Run run, Work work, Consumer<String> warnings, Consumer<Method> methods) {
        if (run.draws().isEmpty()) {
            warnings.accept(
                    "The run has no draws, so the predictions are at the best point and show no uncertainty about parameters.");
        }
        var changes = new Changes(run, values, forecast);
        List<double[]> parameters = Draw.values(Draw.thinned(run, draws)).stream()
                .map(changes::fitted)
                .toList();
        Prepared model = changes.model();
        Network network = model.network();
        List<Question> questions = questions(model, run.data(), warnings);
        double[] best = changes.fitted(run.best());
        Solver chosen = affordable(run.outcome().likelihood(), questions, model, best, warnings);
        boolean byPaths = !chosen.method().isGaussian();
        int perDraw = byPaths ? Math.max(2, paths / parameters.size()) : 1;
        double numbers = questions.stream()
                .mapToDouble(question -> question.variables().stream()
                        .mapToDouble(row -> 1
                                + (perDraw > 1
                                        ? network.outputs().size()
                                                + network.observables().size()
                                        : row.size()))
                        .sum())
                .max()
                .orElse(0);
        if (numbers * parameters.size() * perDraw > MAX_NUMBERS) {
            throw new InputException(
                    "this prediction is too large to hold. Ask for fewer `times()`, `draws()` or `runs()`.");
        }
        Function<Question, List<Forecast>> forecaster;
        if (!byPaths) {
            var gaussian = new GaussianForecaster(Dynamics.of(model, chosen), changes::changed);
            forecaster = question -> gaussian.forecast(question, parameters, work.runner(), warnings);
        } else if (forecast) {
            ConditionedPaths given = new CompiledModel(model, run.data(), solver.withMethod(Method.EM))
                    .follower(run.data(), best, work.runner())
                    .paths(PathForecaster.readouts(questions.get(0)))
                    .orElseThrow();
            forecaster = question -> PathForecaster.forecast(
                    question,
                    given,
                    parameters,
                    changes::changed,
                    perDraw,
                    work.part(questions.indexOf(question)),
                    warnings);
        } else {
            forecaster = question -> PathForecaster.forecast(
                    question, model, solver, best, parameters, perDraw, work, warnings, methods);
        }
        return questions.stream()
                .map(question -> new Answer(
                        Optional.ofNullable(question.cell())
                                .map(cell -> cell.cell().isEmpty() ? "1" : cell.cell())
                                .orElse(""),
                        forecaster.apply(question)))
                .toList();
    }

    /** A fit that rests on a Gaussian goes back to it if paths are out of reach, unless a simulator is named. */
    private Solver affordable(
            Method likelihood, List<Question> questions, Prepared model, double[] best, Consumer<String> warnings) {
        if (!likelihood.isGaussian()
                || solver.method() != PathSimulator.BY_COST.method()
                || forecast
                || !PathForecaster.isTooStiff(questions, model, best)) {
            return solver;
        }
        warnings.accept("The predictions are Gaussian, because the model is too stiff to simulate cheaply.");
        return solver.withMethod(likelihood);
    }

    private List<Question> questions(Prepared model, TimeCourses data, Consumer<String> warnings) {
        Network network = model.network();
        List<Experiment> chosen = chosen(data);
        if (forecast) {
            return forecasts(network, data.with(chosen), warnings);
        }
        if (!data.isItemised()) {
            model.requireNotBeforeStart(times[0]);
            Map<String, NavigableMap<Double, Double>> steps = new LinkedHashMap<>(inputs);
            network.inputs().stream()
                    .filter(input -> !input.courses().isEmpty() && values.containsKey(input.name()))
                    .forEach(input ->
                            steps.putIfAbsent(input.name(), new TreeMap<>(Map.of(network.startTime(), input.value()))));
            var treatment = new Treatment(network, steps);
            return data.with(chosen).longest(each -> name(data, each)).values().stream()
                    .map(each -> {
                        double[] defaults = model.defaultInputs();
                        data.labels().forEach(column -> defaults[column.input()] = each.inputs()[column.input()][0]);
                        IntStream.range(0, defaults.length)
                                .filter(i -> network.inputs().get(i).kind() == Network.Input.Kind.COURSE)
                                .forEach(i -> defaults[i] = each.inputs()[i][0]);
                        return question(name(data, each), treatment.fromStart(times, defaults), network, times);
                    })
                    .toList();
        }
        if (!inputs.isEmpty()) {
            throw new InputException("`input()` does not apply to a PEtab problem, whose conditions set the inputs.");
        }
        List<double[]> own = data.timesAfterStarts(network, times);
        return IntStream.range(0, own.size())
                .filter(i -> own.get(i).length > 0)
                .mapToObj(i -> Question.of(data.experiments().get(i), own.get(i), network, Integer.MAX_VALUE))
                .toList();
    }

    private static Question question(String condition, Protocol protocol, Network network, double[] wanted) {
        return Question.of(condition, protocol, network, Integer.MAX_VALUE, row -> protocol.closes(row, wanted));
    }

    private static String name(TimeCourses data, Experiment experiment) {
        return data.labels().stream().map(column -> column.of(experiment)).collect(Collectors.joining("/"));
    }

    /** The experiments with the wanted labels. */
    private List<Experiment> chosen(TimeCourses data) {
        List<Experiment> chosen = data.experiments();
        for (Map.Entry<String, String> wanted : labels.entrySet()) {
            TimeCourses.Labels column = data.labels().stream()
                    .filter(each -> each.column().equals(wanted.getKey()))
                    .findFirst()
                    .orElseThrow(
                            () -> new InputException("no parameter of the model is per '" + wanted.getKey() + "'."));
            if (!column.names().contains(wanted.getValue())) {
                throw new InputException("the fit never saw this label: "
                        + Labelling.unknown(column.column(), wanted.getValue(), column.names()));
            }
            chosen = chosen.stream()
                    .filter(each -> column.of(each).equals(wanted.getValue()))
                    .toList();
        }
        if (chosen.isEmpty()) {
            throw new InputException(
                    "the fit never saw these labels together: " + String.join(", ", labels.values()) + ".");
        }
        return chosen;
    }

    private List<Question> forecasts(Network network, TimeCourses data, Consumer<String> warnings) {
        if (data.design() != Design.TRACKED) {
            throw new InputException(
                    "`forecast()` goes on from tracked cells, and these data follow none. Leave it out to predict for new cells.");
        }

        List<Question> questions = new ArrayList<>();
        for (Experiment cell : data.experiments()) {
            double last = cell.times()[cell.lastMeasured()];
            double[] ahead = Arrays.stream(times).filter(time -> time >= last).toArray();
            if (ahead.length < times.length) {
                warnings.accept(
                        "Times before the last measurement of a time course are left out of its forecast. analysis/smoothed.csv has its states there.");
            }
            Map<String, NavigableMap<Double, Double>> steps = new LinkedHashMap<>(inputs);
            network.inputs().stream()
                    .filter(input -> values.containsKey(input.name()))
                    .forEach(input -> steps.putIfAbsent(
                            input.name(),
                            new TreeMap<>(Map.of(last, Objects.requireNonNull(values.get(input.name()))))));
            if (ahead.length > 0) {
                questions.add(
                        question(cell.condition(), new Treatment(network, steps).after(cell, ahead), network, ahead)
                                .after(cell));
            }
        }
        if (questions.isEmpty()) {
            throw new InputException(
                    "every time lies before the last measurement of every time course, so there is nothing to forecast. Ask for later `times()`.");
        }
        return questions;
    }

    /** A sentence on each input that nothing has set. */
    public List<String> notes(Run run) {
        return run.model().network().inputs().stream()
                .filter(input -> (input.isSettable() || input.kind() == Network.Input.Kind.DOSE)
                        && !inputs.containsKey(input.name())
                        && !values.containsKey(input.name()))
                .map(input -> input.kind() == Network.Input.Kind.DOSE
                        ? "No " + (forecast ? "further " : "") + "dose " + input.name()
                                + " is given. `input()` gives some."
                        : "The input " + input.name()
                                + (run.data().tables().stream()
                                                .anyMatch(table -> table.input().equals(input.name()))
                                        ? " follows the fit's table of inputs, and stays level past its end"
                                        : forecast
                                                ? " stays at the last value of each time course"
                                                : " stays at its default, " + Numbers.exact(input.value()))
                                + ". `input()` changes it.")
                .toList();
    }
}
