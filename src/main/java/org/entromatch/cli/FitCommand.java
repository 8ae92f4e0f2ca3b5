package org.entromatch.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.entromatch.common.NumericalException;
import org.entromatch.export.ResultFolder;
import org.entromatch.inference.Fit;
import org.entromatch.inference.FitOptions;
import org.entromatch.inference.Job;
import org.entromatch.inference.Problem;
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

    @Mixin
    private PosteriorOptions posteriorOptions;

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
        FitOptions options = posteriorOptions.applyTo(
                searchOptions.options(solverOptions.solver(problem.usualMethod()), randomOptions));
        fit(Fit.job(problem, options).threads(randomOptions.threads()), results, folder, noReport, screen);
    }

    static void fit(Job<Fit> job, ResultFolder results, Path folder, boolean noReport, Screen screen) {
        Optional<Fit> fresh = screen.run(job, results, folder, fit -> print(fit, screen));
        if (fresh.isPresent()) {
            screen.wrote(folder);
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
