package org.entromatch.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.entromatch.common.Design;
import org.entromatch.common.InputException;
import org.entromatch.common.Verdict;
import org.entromatch.datasets.ReadOptions;
import org.entromatch.export.ResultFolder;
import org.entromatch.forward.Model;
import org.entromatch.inference.ExperimentPlan;
import org.entromatch.inference.Fit;
import org.entromatch.inference.Problem;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Plans the next experiment. */
@Command(
        name = "design",
        description = {
            "Says what an experiment would tell of each parameter, or shares a number of cells in the best way.",
            "From a run folder, what that fit knows already counts."
        },
        footer = {
            "%nExamples:",
            "  entromatch design model.em --times 1,2,8 --cells 100 --out runs/plan",
            "  entromatch design runs/pilot --times 0:10:0.5 --total 600 --for k --out runs/next"
        })
final class DesignCommand implements Runnable {
    @Parameters(
            paramLabel = "MODEL|RUN",
            description = "A model, at its own values and with its priors; or the folder of a fit.")
    private Path source;

    @Option(
            names = "--times",
            paramLabel = "T",
            description = "The candidates: START:END:STEP, the end included, or a comma-separated list.")
    private @Nullable String times;

    @Option(
            names = "--like",
            paramLabel = "PLAN",
            description = "The candidates as a table of times, inputs and conditions, which needs no measurements.")
    private List<Path> like = new ArrayList<>();

    @Option(names = "--tracked", description = "Measure the same cells at every time.")
    private boolean tracked;

    @Option(
            names = "--cells",
            paramLabel = "N",
            description = "Cells in every candidate (default: as the table has them).")
    private @Nullable Integer cells;

    @Option(names = "--total", paramLabel = "N", description = "Share so many cells among the candidates.")
    private @Nullable Integer total;

    @Option(
            names = "--for",
            split = ",",
            paramLabel = "NAME",
            description = "The parameters and lets to share them for (default: all parameters).")
    private List<String> targets = new ArrayList<>();

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "The folder to write.")
    private Path folder;

    @Option(names = "--overwrite", description = "Replace a plan that the folder already holds.")
    private boolean overwrite;

    @Mixin
    private ModelOptions modelOptions;

    @Mixin
    private DataOptions dataOptions;

    @Mixin
    private RandomOptions randomOptions;

    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        Screen screen = Screen.of(spec);
        if ((times == null) == like.isEmpty()) {
            throw new InputException("give the candidates either by --times, or by --like PLAN.");
        }
        if (times != null && cells == null && total == null) {
            throw new InputException(
                    "say how many cells there are: --cells N at each time, or --total N to share among the times.");
        }
        Optional<Fit> pilot = Optional.of(source).filter(Files::isDirectory).map(Fit::open);
        if (Files.exists(folder.resolve("run.json"))) {
            throw new InputException(
                    folder + " holds a fit, whose report the plan's would replace. Choose another folder.");
        }
        Model model = pilot.map(fit -> fit.problem().model().with(modelOptions.values()))
                .orElseGet(() -> modelOptions.load(source));
        ExperimentPlan.Builder builder =
                ExperimentPlan.of(candidates(model, screen)).targets(targets).seed(randomOptions.seed());
        pilot.ifPresent(builder::after);
        pilot.filter(fit -> fit.verdict() == Verdict.UNRELIABLE)
                .ifPresent(fit ->
                        screen.warn(List.of("the fit's verdict is unreliable, and so is a plan that rests on it.")));
        Optional.ofNullable(cells).ifPresent(builder::cells);
        Optional.ofNullable(total).ifPresent(builder::total);
        screen.run(
                builder.job().threads(randomOptions.threads()),
                new ResultFolder(folder).overwrite(overwrite),
                folder,
                screen::answer);
        screen.wrote(folder);
    }

    private Problem candidates(Model model, Screen screen) {
        if (times != null) {
            screen.warn(model.warningsWithoutData());
            return Problem.planned(
                    model, Arrays.stream(TimesOption.parse(times)).distinct().toArray(), 1, tracked);
        }
        ReadOptions options = dataOptions.options();
        return modelOptions.announced(
                Problem.planned(model, like, tracked ? options.likelihood(Design.TRACKED) : options));
    }
}
