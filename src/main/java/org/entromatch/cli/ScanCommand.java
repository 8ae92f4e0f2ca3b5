package org.entromatch.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.entromatch.common.InputException;
import org.entromatch.forward.Model;
import org.entromatch.inference.Job;
import org.entromatch.inference.ParameterScan;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Computes a phase diagram. */
@Command(
        name = "scan",
        description =
                "Prints the stability class, mean and sd over a grid of one or two parameters, as CSV, and checks a few points against stochastic simulation.",
        footer = {"%nExample:", "  entromatch scan model.em --grid n=1:6:21 --grid k=0.1:10:21:log --out runs/scan"})
final class ScanCommand implements Runnable {
    private static final Pattern GRID =
            Pattern.compile("([^=]+)=(" + ModelOptions.NUMBER + "):(" + ModelOptions.NUMBER + "):(\\d+)(:log)?");

    @Parameters(paramLabel = "MODEL", description = "A model file: .em or SBML.")
    private Path file;

    @Option(
            names = "--grid",
            required = true,
            paramLabel = "NAME=LO:HI:COUNT",
            description = "A parameter or input and its values; add :log for equal ratios. Once or twice.")
    private List<String> grids;

    @Option(
            names = {"--time", "--times"},
            paramLabel = "T",
            description =
                    "When to take the mean and sd; of several times, the last (default: after ten typical time scales).")
    private @Nullable String time;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Write the tables and heat maps here, instead of printing the table.")
    private @Nullable Path out;

    @Option(names = "--checks", paramLabel = "N", description = "Points to check against simulation (default: 5).")
    private int checks = 5;

    @Option(names = "--runs", paramLabel = "N", description = "Paths for each of those (default: 1000).")
    private int runs = 1000;

    @Mixin
    private ResumeOptions resumeOptions;

    @Mixin
    private ModelOptions modelOptions;

    @Mixin
    private SolverOptions solverOptions;

    @Mixin
    private RandomOptions randomOptions;

    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        Screen screen = Screen.of(spec);
        ParameterScan.Options options =
                new ParameterScan.Options().checks(checks).runs(runs).seed(randomOptions.seed());
        if (time != null) {
            options.time(Arrays.stream(TimesOption.parse(time)).max().orElseThrow());
        }
        Model model = modelOptions.load(file);
        grids.forEach(grid -> addGrid(grid, options));
        Job<ParameterScan> job =
                ParameterScan.job(model, solverOptions.solver(), options).threads(randomOptions.threads());
        Consumer<ParameterScan> summarise = scan -> screen.describe(List.of(scan.toString()), scan.warnings());
        if (out != null) {
            screen.run(job, resumeOptions.at(out), out, summarise)
                    .ifPresent(done -> screen.say("Wrote scan.csv, spot-checks.csv and figures to " + out + "."));
        } else if (resumeOptions.resumes()) {
            throw new InputException("--resume needs --out, the folder in which a scan saves its state.");
        } else {
            ParameterScan scan = job.run();
            scan.writeCsv(screen.out());
            summarise.accept(scan);
        }
    }

    private static void addGrid(String text, ParameterScan.Options options) {
        Matcher parts = GRID.matcher(text.replace(" ", ""));
        if (!parts.matches()) {
            throw new InputException(
                    "--grid " + text + ": expected NAME=LO:HI:COUNT or NAME=LO:HI:COUNT:log, as in k=0.1:2:20.");
        }
        options.grid(
                parts.group(1),
                Double.parseDouble(parts.group(2)),
                Double.parseDouble(parts.group(3)),
                (int) Double.parseDouble(parts.group(4)),
                parts.group(5) != null);
    }
}
