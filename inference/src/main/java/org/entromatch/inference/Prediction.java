package org.entromatch.inference;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.common.Verdict;
import org.entromatch.common.internal.Counts;
import org.entromatch.common.internal.files.Csv;
import org.entromatch.common.internal.work.Work;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.stochastic.PathSimulator;
import org.entromatch.inference.internal.analysis.predict.Scenario;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.store.job.Computation;
import org.entromatch.inference.result.Forecast;
import org.jspecify.annotations.Nullable;

/** What a fitted model predicts, by experiment, label or tracked cell, then by time, then by variable. */
public final class Prediction extends Result<Forecast> {
    /** So many solves, over all cells, bound the draws of a forecast unless those are given. */
    private static final int FORECAST_SOLVES = 20_000;

    private final List<String> cells;

    private Prediction(List<Scenario.Answer> answers, boolean listed, List<String> notes, List<String> warnings) {
        super(
                answers.stream().flatMap(answer -> answer.rows().stream()).toList(),
                csv -> table(answers, listed, csv),
                notes.stream().map(note -> note + "\n").collect(Collectors.joining()),
                warnings);
        cells = answers.stream()
                .flatMap(answer -> answer.rows().stream().map(row -> answer.cell()))
                .toList();
    }

    /** For each row, the tracked cell that it forecasts; empty text in a prediction for new cells. */
    public List<String> cells() {
        return cells;
    }

    /** The method by which a fit predicts, or forecasts, unless a solver is given. */
    public static Method usualMethod(Fit fit, boolean forecast) {
        // The parameters were corrected for the Gaussian's bias, which its own predictions would bring back.
        return fit.verdict() == Verdict.APPROXIMATE && !forecast ? PathSimulator.BY_COST.method() : fit.likelihood();
    }

    /** Predicts at some ascending times. */
    public static Job<Prediction> job(Fit fit, double[] times, Options options) {
        Run run = fit.run();
        Solver solver =
                options.solver == null ? fit.solver().withMethod(usualMethod(fit, options.forecast)) : options.solver;
        Protocol.requireAscending(times);
        Map<String, NavigableMap<Double, Double>> inputs = new LinkedHashMap<>();
        options.inputs.forEach((name, steps) -> inputs.put(name, new TreeMap<>(steps)));
        int usual = Math.min(
                solver.method().isGaussian() ? 400 : 100,
                options.forecast
                        ? Math.max(
                                20, FORECAST_SOLVES / run.data().experiments().size())
                        : Integer.MAX_VALUE);
        var scenario = new Scenario(
                times.clone(),
                new LinkedHashMap<>(options.values),
                inputs,
                new LinkedHashMap<>(options.labels),
                options.forecast,
                solver,
                options.draws == null ? usual : options.draws,
                options.runs);
        long seed = options.seed;
        Function<Work, Prediction> task = work -> {
            Set<String> warnings = new LinkedHashSet<>(fit.warnings().stream()
                    .map(warning -> "from the fit: " + warning)
                    .toList());
            Set<String> notes = new LinkedHashSet<>(scenario.notes(run));
            List<Scenario.Answer> answers = scenario.predict(
                    run, work.seeded(seed), warnings::add, method -> notes.add("Simulated by " + method + "."));
            return new Prediction(answers, run.data().isItemised(), List.copyOf(notes), List.copyOf(warnings));
        };
        return Job.of(Computation.of(task, "prediction.csv", Prediction::writeCsv), result -> result);
    }

    private static void table(List<Scenario.Answer> answers, boolean listed, Csv csv) {
        boolean byCondition =
                answers.stream().flatMap(answer -> answer.rows().stream()).anyMatch(row -> !row.condition()
                                .isEmpty())
                        || listed;
        boolean byCell = !answers.get(0).cell().isEmpty();
        csv.row(
                byCondition ? "condition" : List.of(),
                byCell ? "cell" : List.of(),
                List.of("time,variable,kind,mean,mean_q5,mean_q95,sd_parameters,sd_cells,sd_error,q5,q95".split(",")));
        answers.forEach(answer -> answer.rows()
                .forEach(row -> csv.row(
                        byCondition ? row.condition() : List.of(),
                        byCell ? answer.cell() : List.of(),
                        row.time(),
                        row.variable(),
                        row.kind(),
                        row.mean(),
                        row.meanQ5(),
                        row.meanQ95(),
                        row.sdParameters(),
                        row.sdCells(),
                        row.sdError(),
                        row.q5(),
                        row.q95())));
    }

    /** The circumstances of a prediction. */
    public static final class Options {
        private final Map<String, Double> values = new LinkedHashMap<>();
        private final Map<String, NavigableMap<Double, Double>> inputs = new LinkedHashMap<>();
        private final Map<String, String> labels = new LinkedHashMap<>();
        private boolean forecast;
        private @Nullable Solver solver;
        private @Nullable Integer draws;
        private int runs = 10_000;
        private long seed = 1;

        /** As in the fit. */
        public Options() {}

        /** Another value for a parameter, an estimated one too, or another default for an input. */
        public Options set(String name, double value) {
            values.put(name, value);
            return this;
        }

        /** The value that an input takes from a time on, or a dose at that time. */
        public Options input(String name, double time, double value) {
            inputs.computeIfAbsent(name, key -> new TreeMap<>()).put(time + 0.0, value);
            return this;
        }

        /** The one label to predict for, of a column that some parameter is {@code per}. Without it, each in turn. */
        public Options label(String column, String label) {
            labels.put(column, label);
            return this;
        }

        /**
         * True goes on from each tracked cell's state given its data. What is {@linkplain #set set} then holds from its
         * last measurement on.
         */
        public Options forecast(boolean wanted) {
            forecast = wanted;
            return this;
        }

        /**
         * Without it, that of the fit's {@linkplain Fit#likelihood likelihood}. Beyond one Gaussian, and after a
         * correction, paths are simulated.
         */
        public Options solver(Solver choice) {
            solver = choice;
            return this;
        }

        /** How many posterior draws are used at most. Without it, 400, or 100 for paths. */
        public Options draws(int count) {
            draws = Counts.checked("draws", count, 1, Counts.MAX_ITERATIONS);
            return this;
        }

        /** How many paths are simulated over all draws. Without it, 10,000. */
        public Options runs(int count) {
            runs = Counts.checked("runs", count, 2, 10_000_000);
            return this;
        }

        public Options seed(long value) {
            seed = value;
            return this;
        }
    }
}
