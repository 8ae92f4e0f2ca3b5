package org.entromatch.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.entromatch.common.Contender;
import org.entromatch.common.InputException;
import org.entromatch.common.Sampler;
import org.entromatch.inference.Benchmark;
import org.entromatch.inference.FitOptions;
import org.entromatch.inference.Job;
import org.entromatch.inference.Problem;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Tests the methods against ground truth. */
@Command(
        name = "benchmark",
        description = {
            "Simulates data from the model's own values, fits them, and repeats.",
            "Reports each method's bias, error, coverage and time."
        },
        footer = {
            "%nExamples:",
            "  entromatch benchmark model.em --times 2:20:2 --cells 200 --out runs/study",
            "  entromatch benchmark model.em --like data.csv --calibrate --out runs/ranks"
        })
final class BenchmarkCommand implements Runnable {
    @Parameters(
            paramLabel = "MODEL",
            description =
                    "The model, whose parameters with a prior are estimated; or a PEtab problem, whose experiments are repeated.")
    private Path file;

    @Option(
            names = "--times",
            paramLabel = "T",
            description = "START:END:STEP, the end included, or a comma-separated list.")
    private @Nullable String times;

    @Option(names = "--cells", paramLabel = "N", description = "Cells at each time.")
    private @Nullable Integer cells;

    @Option(names = "--tracked", description = "Measure the same cells at every time.")
    private boolean tracked;

    @Option(
            names = "--like",
            paramLabel = "DATA",
            description = "Copy the design of these data or of this plan, in place of the three above.")
    private List<Path> like = new ArrayList<>();

    @Option(names = "--replicates", paramLabel = "R", description = "Data sets to simulate (default: 100).")
    private int replicates = 100;

    @Option(
            names = "--methods",
            split = ",",
            paramLabel = "NAME",
            description = "Some of ${COMPLETION-CANDIDATES} (default: ode, lna, em and em-corrected; for PEtab, ode).")
    private List<Contender> contenders = new ArrayList<>();

    @Option(names = "--calibrate", description = "Draw each truth from the prior, and test that its ranks are uniform.")
    private boolean calibrate;

    @Option(names = "--sampler", paramLabel = "NAME", description = "As for fit (default: auto).")
    private Sampler sampler = Sampler.AUTO;

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "The folder to write.")
    private Path folder;

    @Mixin
    private ResumeOptions resumeOptions;

    @Mixin
    private SearchOptions searchOptions;

    @Mixin
    private ModelOptions modelOptions;

    @Mixin
    private DataOptions dataOptions;

    @Mixin
    private SolverOptions solverOptions;

    @Mixin
    private RandomOptions randomOptions;

    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        Screen screen = Screen.of(spec);
        Problem problem = design();
        FitOptions options = searchOptions
                .options(solverOptions.solver(problem.usualMethod()), randomOptions)
                .sampler(sampler);
        Job<Benchmark> job = Benchmark.job(problem, options, contenders(), replicates, calibrate)
                .threads(randomOptions.threads());
        screen.run(job, resumeOptions.at(folder), folder, screen::answer).ifPresent(done -> screen.wrote(folder));
    }

    private List<Contender> contenders() {
        return contenders.isEmpty() && spec.commandLine().getParseResult().hasMatchedOption("--method")
                ? Arrays.stream(Contender.values())
                        .filter(each -> each.method() == solverOptions.solver().method())
                        .toList()
                : contenders;
    }

    private Problem design() {
        boolean given = !like.isEmpty() || Problem.standsAlone(file);
        if (given && times == null && cells == null && !tracked) {
            return modelOptions.planned(file, like, dataOptions.options());
        }
        if (given || times == null || cells == null) {
            throw new InputException(
                    Problem.standsAlone(file)
                            ? file + " brings its own experiments. Leave out --times, --cells and --tracked."
                            : "give the design either by --times and --cells, or by --like DATA");
        }
        return Problem.planned(modelOptions.loadAlone(file), TimesOption.parse(times), cells, tracked);
    }
}
