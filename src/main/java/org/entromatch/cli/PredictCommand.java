package org.entromatch.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.entromatch.common.InputException;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.Numbers;
import org.entromatch.datasets.internal.table.Csv;
import org.entromatch.inference.internal.analysis.Forecast;
import org.entromatch.inference.internal.analysis.predict.Scenario;
import org.entromatch.inference.internal.run.Counts;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.RunReader;
import org.entromatch.inference.internal.work.Progress;
import org.entromatch.inference.internal.work.Work;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "predict",
        description = {
            "Predicts from a fit, also under other inputs or parameter values.",
            "Prints a CSV that keeps apart uncertainty about the parameters, variation between cells and measurement error. The method is the fit's unless one is given."
        },
        footer = {"", "Example:", "  entromatch predict runs/first --times 0:60:1 --input dose=10:2,30:0"})
final class PredictCommand implements Runnable {
    private static final String NUMBER = "\\s*[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,2})?\\s*";

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "DIR", description = "A run folder.")
    private Path folder;

    @Mixin
    private TimesOption timesOption;

    @Option(
            names = "--input",
            paramLabel = "NAME=TIME:VALUE,...",
            description = "The values that an input takes from these times on. Repeatable.")
    private List<String> inputs = new ArrayList<>();

    @Option(
            names = "--draws",
            paramLabel = "N",
            description = "Posterior draws to use (default: 400, or 100 with sde and ssa).")
    private @Nullable Integer draws;

    @Option(
            names = "--runs",
            paramLabel = "N",
            description = "With sde and ssa: paths over all draws (default: 10000).")
    private int runs = 10_000;

    @Mixin
    private ModelOptions modelOptions;

    @Mixin
    private SolverOptions solverOptions;

    @Mixin
    private RandomOptions randomOptions;

    @Override
    public void run() {
        double[] times = timesOption.times();
        Run run = RunReader.read(folder);
        Solver solver = solverOptions.solver(run.settings().solver().method());
        int usual = solver.method().isStochastic() ? 100 : 400;
        var scenario = new Scenario(
                times,
                modelOptions.values(),
                schedules(),
                solver,
                Counts.checked("--draws", draws == null ? usual : draws, 1, Counts.MAX_ITERATIONS),
                Counts.checked("--runs", runs, 2, 10_000_000));
        Set<String> warnings = new LinkedHashSet<>(run.outcome().warnings().stream()
                .map(warning -> "from the fit: " + warning)
                .toList());
        List<Forecast> rows = scenario.predict(
                run, new Work(randomOptions.seed(), randomOptions.runner(), Progress.SILENT), warnings::add);
        var csv = new Csv(spec.commandLine().getOut());
        boolean petab = run.data().problem() != null;
        csv.row(
                petab ? "condition" : List.of(),
                "time",
                "variable",
                "kind",
                "mean",
                "mean_q5",
                "mean_q95",
                "sd_parameters",
                "sd_cells",
                "sd_error",
                "q5",
                "q95");
        rows.forEach(row -> csv.row(
                petab ? row.condition() : List.of(),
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
                row.q95()));
        PrintWriter err = spec.commandLine().getErr();
        run.model().network().inputs().stream()
                .filter(input -> !scenario.inputs().containsKey(input.name())
                        && !scenario.values().containsKey(input.name()))
                .forEach(input -> err.println("The input " + input.name() + " stays at its default, "
                        + Numbers.exact(input.value()) + ". --input changes it."));
        warnings.forEach(warning -> err.println("warning: " + warning));
    }

    private Map<String, NavigableMap<Double, Double>> schedules() {
        Map<String, NavigableMap<Double, Double>> schedules = new LinkedHashMap<>();
        for (String input : inputs) {
            String[] parts = input.split("=", 2);
            for (String step : parts[parts.length - 1].split(",", -1)) {
                if (parts.length < 2 || !step.matches(NUMBER + ":" + NUMBER)) {
                    throw new InputException("--input " + input
                            + ": expected a name, '=' and steps TIME:VALUE, as in --input dose=10:2,30:0.");
                }
                String[] numbers = step.split(":", 2);
                schedules
                        .computeIfAbsent(parts[0].strip(), name -> new TreeMap<>())
                        .put(Double.parseDouble(numbers[0]) + 0.0, Double.parseDouble(numbers[1]));
            }
        }
        return schedules;
    }
}
