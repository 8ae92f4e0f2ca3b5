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
import org.entromatch.datasets.internal.petab.Curve;
import org.entromatch.datasets.internal.petab.PetabProblem;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.inference.internal.analysis.Forecast;
import org.entromatch.inference.internal.analysis.draws.Draw;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.work.Work;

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

    /** By time, then variable. */
    public List<Forecast> predict(Run run, Work work, Consumer<String> warnings) {
        if (run.draws().isEmpty()) {
            warnings.accept(
                    "The run has no draws, so the predictions are at the best point and show no uncertainty about parameters.");
        }
        if (run.data().problem() != null) {
            return predict(run, run.data().problem().with(values), work, warnings);
        }
        Network network = run.model().with(values).network();
        List<String> free = network.estimated().stream()
                .map(Network.Parameter::name)
                .filter(name -> !values.containsKey(name))
                .toList();
        for (String name : free) {
            if (!run.names().contains(name)) {
                throw new InputException("--set gives the model a parameter '" + name
                        + "' that the fit did not estimate. Set that too.");
            }
        }
        int[] columns = free.stream().mapToInt(run.names()::indexOf).toArray();
        UnaryOperator<double[]> kept =
                all -> Arrays.stream(columns).mapToDouble(i -> all[i]).toArray();
        List<double[]> parameters =
                Draw.values(Draw.thinned(run, draws)).stream().map(kept).toList();
        Prepared model = Prepared.of(network, free);
        Protocol protocol = protocol(model);
        int perDraw = solver.method().isStochastic() ? Math.max(2, paths / parameters.size()) : 1;
        requireRoom((double) protocol.times().length
                * (network.outputs().size() + network.observables().size() + 2)
                * parameters.size()
                * perDraw);
        List<Forecast> rows = solver.method().isStochastic()
                ? new PathForecaster(model, solver.method())
                        .forecast(kept.apply(run.best()), parameters, perDraw, protocol, work, warnings)
                : new GaussianForecaster(Dynamics.of(network, solver, free), Integer.MAX_VALUE)
                        .forecast("", parameters, protocol, work.runner(), warnings);
        return rows.stream()
                .filter(row -> Arrays.binarySearch(times, row.time()) >= 0)
                .toList();
    }

    private List<Forecast> predict(Run run, PetabProblem problem, Work work, Consumer<String> warnings) {
        if (!inputs.isEmpty()) {
            throw new InputException("--input does not apply to a PEtab problem, whose conditions set the inputs.");
        }
        List<String> names = run.names();
        List<double[]> parameters = Draw.values(Draw.thinned(run, draws)).stream()
                .map(draw -> IntStream.range(0, draw.length)
                        .mapToDouble(i -> values.getOrDefault(names.get(i), draw[i]))
                        .toArray())
                .toList();
        int variables = problem.experiments().stream()
                .mapToInt(experiment -> Curve.of(experiment).size()
                        + problem.network().outputs().size())
                .sum();
        // Each variable is an array of its own at each time and draw, and a row of the result.
        requireRoom((double) times.length * variables * (2 * parameters.size() + 20));
        return new PetabForecaster(problem, problem.timesByExperiment(times), Integer.MAX_VALUE)
                .forecast(solver, parameters, work.runner(), warnings);
    }

    private static void requireRoom(double numbers) {
        if (numbers > MAX_NUMBERS) {
            throw new InputException("this prediction is too large to hold. Ask for fewer --times, --draws or --runs.");
        }
    }

    /** The wanted times, with the start and each change of input among them. */
    private Protocol protocol(Prepared model) {
        double end = Protocol.of(model, times).end();
        List<String> names =
                model.network().inputs().stream().map(Network.Input::name).toList();
        for (String name : inputs.keySet()) {
            if (!names.contains(name)) {
                throw new InputException("--input: the model has no input '" + name + "'."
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
