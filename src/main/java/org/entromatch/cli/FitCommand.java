package org.entromatch.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.entromatch.common.Correction;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Objective;
import org.entromatch.common.Sampler;
import org.entromatch.export.Report;
import org.entromatch.export.ResultFolder;
import org.entromatch.inference.Fit;
import org.entromatch.inference.FitOptions;
import org.entromatch.inference.Problem;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "fit",
        description = {
            "Estimates a model's parameters from data.",
            "Searches for the best point from many starts, samples the posterior until the chains have converged,"
                    + " prints a summary and writes a run folder."
        },
        footer = {"", "Example:", "  entromatch fit model.em data.csv --out runs/first"})
final class FitCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Parameters(
            index = "0",
            paramLabel = "MODEL",
            description = "The model, whose parameters with a prior are estimated; or a PEtab problem's YAML file.")
    private Path modelFile;

    @Parameters(
            index = "1..*",
            arity = "0..*",
            paramLabel = "DATA",
            description = "The data; several files are conditions.")
    private List<Path> dataFiles = new ArrayList<>();

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "The run folder to write.")
    private Path folder;

    @Mixin
    private ResumeOptions resumeOptions;

    @Option(names = "--no-report", description = "Leave the report, figures and notebook for 'entromatch report'.")
    private boolean noReport;

    @Option(
            names = "--sampler",
            paramLabel = "NAME",
            description =
                    "One of ${COMPLETION-CANDIDATES} (default: auto, which chooses by the shape of the posterior).")
    private Sampler sampler = Sampler.AUTO;

    @Option(names = "--chains", paramLabel = "N", description = "Chains (default: 4).")
    private @Nullable Integer chains;

    @Option(
            names = "--warmup",
            paramLabel = "N",
            description = "Warm-up iterations of each chain (default: until the tuning has settled).")
    private @Nullable Integer warmup;

    @Option(
            names = "--draws",
            paramLabel = "N",
            description = "Draws of each chain (default: until R-hat < 1.01 and ESS >= 400, up to 10000).")
    private @Nullable Integer draws;

    @Option(
            names = "--correct",
            paramLabel = "WHEN",
            description =
                    "Give the most exact affordable likelihood the last word: auto (the default), on (with ten times the patience) or off.")
    private Correction correction = Correction.AUTO;

    @Option(
            names = "--budget",
            paramLabel = "SECONDS",
            description =
                    "The time that the exact likelihood may take. After it the verdict is unreliable, and --resume goes on.")
    private @Nullable Double budget;

    @Option(
            names = "--objective",
            paramLabel = "NAME",
            description = "What the best point maximises: posterior (default) or likelihood. Draws are always from"
                    + " the posterior.")
    private Objective objective = Objective.POSTERIOR;

    @Option(
            names = "--no-predictive",
            description = "Skip the posterior predictive checks, the fitted curves and the pointwise log-likelihood.")
    private boolean skipChecks;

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

    @Override
    public void run() {
        Screen screen = Screen.of(spec);
        ResultFolder results = resumeOptions.at(folder).noReport(noReport);
        results.requireRoomForFit();
        Problem problem = modelOptions.problem(modelFile, dataFiles, dataOptions.options());
        FitOptions options = searchOptions
                .options(solverOptions.solver(problem.usualMethod()), randomOptions)
                .objective(objective)
                .sampler(sampler)
                .correct(correction)
                .noPredictive(skipChecks);
        Optional.ofNullable(budget).ifPresent(options::budget);
        Optional.ofNullable(chains).ifPresent(options::chains);
        Optional.ofNullable(warmup).ifPresent(options::warmup);
        Optional.ofNullable(draws).ifPresent(options::draws);
        Optional<Fit> fresh = screen.run(
                Fit.job(problem, options).threads(randomOptions.threads()), results, folder, fit -> print(fit, screen));
        if (fresh.isPresent()) {
            screen.say(
                    "Wrote " + folder + (noReport ? "" : ". Open " + folder.resolve(Report.FILE) + " in a browser."));
        }
        if (fresh.orElseGet(() -> print(Fit.open(folder), screen)).hasStuckChain()) {
            throw new NumericalException(
                    "sampling failed, because a chain did not move. Try a smaller --rtol, a longer --warmup or another --sampler.");
        }
    }

    private static Fit print(Fit fit, Screen screen) {
        screen.answer(fit);
        fit.notes().forEach(note -> screen.say("note: " + note));
        screen.warn(fit.warnings());
        return fit;
    }
}
