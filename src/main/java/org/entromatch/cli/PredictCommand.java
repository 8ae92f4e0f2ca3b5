package org.entromatch.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.entromatch.common.InputException;
import org.entromatch.inference.Fit;
import org.entromatch.inference.Prediction;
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
            "Prints a CSV that keeps apart uncertainty about the parameters, variation between cells and measurement error. The method is that of the fit's likelihood unless one is given.",
            "With 'per' parameters, it predicts for each label, or for the one that --set COLUMN=LABEL names."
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
            description = "The values that an input takes from these times on, or doses at them. Repeatable.")
    private List<String> inputs = new ArrayList<>();

    @Option(
            names = "--draws",
            paramLabel = "N",
            description = "Posterior draws to use (default: 400, or 100 with simulated paths).")
    private @Nullable Integer draws;

    @Option(
            names = "--runs",
            paramLabel = "N",
            description = "With simulated paths: their number over all draws (default: 10000).")
    private int runs = 10_000;

    @Option(
            names = "--forecast",
            description = "Go on from each tracked cell's state given its data, in place of starting a new cell.")
    private boolean forecast;

    @Mixin
    private ModelOptions modelOptions;

    @Mixin
    private SolverOptions solverOptions;

    @Mixin
    private RandomOptions randomOptions;

    @Override
    public void run() {
        Screen screen = Screen.of(spec);
        double[] times = timesOption.times();
        Fit fit = Fit.open(folder);
        Prediction.Options options = new Prediction.Options()
                .solver(solverOptions.solver(Prediction.usualMethod(fit, forecast)))
                .forecast(forecast)
                .runs(runs)
                .seed(randomOptions.seed());
        modelOptions
                .takeLabels(fit.labels().keySet().stream()
                        .filter(column -> !fit.problem().has(column))
                        .collect(Collectors.toSet()))
                .forEach(options::label);
        modelOptions.values().forEach(options::set);
        inputs.forEach(input -> schedule(input, options));
        Optional.ofNullable(draws).ifPresent(options::draws);
        Prediction prediction = Prediction.job(fit, times, options)
                .threads(randomOptions.threads())
                .run();
        prediction.writeCsv(screen.out());
        screen.describe(prediction.toString().lines().toList(), prediction.warnings());
    }

    private static void schedule(String input, Prediction.Options options) {
        String[] parts = input.split("=", 2);
        for (String step : parts[parts.length - 1].split(",", -1)) {
            if (parts.length < 2 || !step.matches(NUMBER + ":" + NUMBER)) {
                throw new InputException("--input " + input
                        + ": expected a name, '=' and steps TIME:VALUE, as in --input dose=10:2,30:0.");
            }
            String[] numbers = step.split(":", 2);
            options.input(parts[0].strip(), Double.parseDouble(numbers[0]), Double.parseDouble(numbers[1]));
        }
    }
}
