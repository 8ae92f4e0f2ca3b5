package org.entromatch.inference.internal.analysis.predict;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.entromatch.common.InputException;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.Numbers;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.problem.ProblemDefinition;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.inference.internal.analysis.draws.Draw;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.work.Work;
import org.entromatch.inference.result.Forecast;

/**
 * What a fitted model is asked about.
 *
 * @param values other values for parameters, estimated ones too, and other defaults for inputs
 * @param inputs for some inputs, the value that each takes from a time on; before the first it has its default
 * @param draws how many posterior draws are used at most
 * @param paths how many paths a stochastic method simulates in all
 */
public record Scenario(
        double[] times,
        Map<String, Double> values,
        Map<String, NavigableMap<Double, Double>> inputs,
        Solver solver,
        int draws,
        int paths) {
    private static final long MAX_NUMBERS = 30_000_000;

    /** By experiment if the problem prescribes them, then by time, then by variable. */
    public List<Forecast> predict(Run run, Work work, Consumer<String> warnings) {
        if (run.draws().isEmpty()) {
            warnings.accept(
                    "The run has no draws, so the predictions are at the best point and show no uncertainty about parameters.");
        }
        ProblemDefinition problem = run.problem().with(values);
        Network network = problem.network();
        List<String> free = network.estimated().stream()
                .map(Network.Parameter::name)
                .filter(name -> !values.containsKey(name))
                .toList();
        for (String name : free) {
            if (!run.names().contains(name)) {
                throw new InputException("`set()` gives the model a parameter '" + name
                        + "' that the fit did not estimate. Set that too.");
            }
        }
        int[] columns = free.stream().mapToInt(run.names()::indexOf).toArray();
        UnaryOperator<double[]> kept =
                all -> Arrays.stream(columns).mapToDouble(i -> all[i]).toArray();
        List<double[]> parameters =
                Draw.values(Draw.thinned(run, draws)).stream().map(kept).toList();
        Prepared model = Prepared.of(network, free);
        List<Question> questions = questions(model, problem.data());
        int perDraw = solver.method().isStochastic() ? Math.max(2, paths / parameters.size()) : 1;
        double numbers = questions.stream()
                .flatMap(question -> question.variables().stream())
                .mapToDouble(row -> 1
                        + (perDraw > 1
                                ? network.outputs().size()
                                        + network.observables().size()
                                : row.size()))
                .sum();
        if (numbers * parameters.size() * perDraw > MAX_NUMBERS) {
            throw new InputException(
                    "this prediction is too large to hold. Ask for fewer `times()`, `draws()` or `runs()`.");
        }
        GaussianForecaster gaussian =
                solver.method().isStochastic() ? null : new GaussianForecaster(Dynamics.of(model, solver));
        return questions.stream()
                .map(question -> gaussian == null
                        ? PathForecaster.forecast(
                                question, model, solver, kept.apply(run.best()), parameters, perDraw, work, warnings)
                        : gaussian.forecast(question, parameters, work.runner(), warnings))
                .flatMap(List::stream)
                .toList();
    }

    private List<Question> questions(Prepared model, TimeCourses data) {
        Network network = model.network();
        if (!data.isItemised()) {
            return List.of(Question.of(
                    "", protocol(model), network, Integer.MAX_VALUE, time -> Arrays.binarySearch(times, time) >= 0));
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

    /** A sentence on each input that nothing has set. */
    public List<String> notes(Run run) {
        return run.model().network().inputs().stream()
                .filter(input -> !inputs.containsKey(input.name()) && !values.containsKey(input.name()))
                .map(input -> "The input " + input.name() + " stays at its default, " + Numbers.exact(input.value())
                        + ". `input()` changes it.")
                .toList();
    }

    /** The wanted times, with the start and each change of input among them. */
    private Protocol protocol(Prepared model) {
        double end = Protocol.of(model, times).end();
        List<String> names =
                model.network().inputs().stream().map(Network.Input::name).toList();
        for (String name : inputs.keySet()) {
            if (!names.contains(name)) {
                throw new InputException("`input()`: the model has no input '" + name + "'."
                        + (names.isEmpty() ? "" : " Its inputs are " + String.join(", ", names) + "."));
            }
        }
        double start = model.network().startTime();
        DoubleStream changes = inputs.values().stream()
                .flatMap(steps -> steps.keySet().stream())
                .mapToDouble(time -> Math.max(time, start))
                .filter(time -> time <= end);
        double[] all = DoubleStream.concat(DoubleStream.concat(DoubleStream.of(start), Arrays.stream(times)), changes)
                .sorted()
                .distinct()
                .toArray();
        double[][] held = new double[all.length][];
        for (int row = 0; row < all.length; row++) {
            held[row] = model.defaultInputs();
            for (var input : inputs.entrySet()) {
                Map.Entry<Double, Double> step = input.getValue().floorEntry(all[row]);
                if (step != null) {
                    held[row][names.indexOf(input.getKey())] = step.getValue();
                }
            }
        }
        return new Protocol(all, held);
    }
}
