package org.entromatch.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Sampler;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.petab.PetabProblem;
import org.entromatch.export.internal.page.Page;
import org.entromatch.export.internal.run.RunReport;
import org.entromatch.forward.Model;
import org.entromatch.inference.internal.job.Destination;
import org.entromatch.inference.internal.job.FitJob;
import org.entromatch.inference.internal.job.Inputs;
import org.entromatch.inference.internal.mcmc.Chain;
import org.entromatch.inference.internal.mcmc.Schedule;
import org.entromatch.inference.internal.posterior.Objective;
import org.entromatch.inference.internal.run.Correction;
import org.entromatch.inference.internal.run.Counts;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.RunReader;
import org.entromatch.inference.internal.run.RunText;
import org.entromatch.inference.internal.run.RunWriter;
import org.entromatch.inference.internal.run.Settings;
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
    private int chains = Schedule.DEFAULT.chains();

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
                    "Check the approximation against simulation, and correct its bias: auto (where it matters; the default), on or off.")
    private Correction correction = Correction.DEFAULT;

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

        PrintWriter err = spec.commandLine().getErr();
        PetabProblem problem = modelOptions.problem(modelFile, dataFiles);
        Settings settings = settings(problem == null ? Method.EM : Method.ODE);
        List<Path> sources =
                Stream.concat(Stream.of(modelFile), dataFiles.stream()).toList();
        Destination destination = resumeOptions.destination(
                spec.name(),
                folder,
                Stream.concat(RunWriter.NAMES.stream(), Stream.of(Page.FILE)).toList(),
                noReport ? List.of(RunWriter.MANIFEST) : List.of(RunWriter.MANIFEST, Page.FILE));
        var writer = new RunWriter(folder, sources, true);
        Model model = problem == null ? modelOptions.load(modelFile) : problem.model();
        TimeCourses data =
                problem == null ? dataOptions.load(dataFiles, model, err).courses() : TimeCourses.of(problem);
        var job = new FitJob(new Inputs(model, modelFile.toString(), data), settings, !skipChecks);
        Run run = ResumeOptions.run(job, destination, randomOptions.runner(), err, (fitted, output) -> {
                    // Printed first, so that a full disk does not take the answer with it.
                    print(fitted);
                    RunReport.clear(output);
                    writer.write(fitted);
                    if (!noReport) {
                        RunReport.write(fitted, output, randomOptions.runner())
                                .forEach(warning -> err.println("warning: " + warning));
                    }
                    err.println("Wrote " + folder
                            + (noReport ? "" : ". Open " + folder.resolve(Page.FILE) + " in a browser."));
                })
                .orElseGet(() -> print(RunReader.read(folder)));
        if (run.draws().chains().stream().anyMatch(Chain::isStuck)) {
            throw new NumericalException("sampling failed, because a chain did not move. Try a smaller --rtol,"
                    + " a longer --warmup or another --sampler.");
        }
    }

    private Run print(Run run) {
        PrintWriter err = spec.commandLine().getErr();
        spec.commandLine().getOut().print(RunText.of(run));
        spec.commandLine().getOut().flush();
        run.analysis().findings().notes().forEach(note -> err.println("note: " + note));
        run.outcome().warnings().forEach(warning -> err.println("warning: " + warning));
        return run;
    }

    private Settings settings(Method usual) {
        var schedule = new Schedule(
                Counts.checked("--chains", chains, 1, Counts.MAX_CHAINS),
                warmup == null ? Schedule.AUTOMATIC : Counts.checked("--warmup", warmup, 0, Counts.MAX_ITERATIONS),
                draws == null ? Schedule.AUTOMATIC : Counts.checked("--draws", draws, 1, Counts.MAX_ITERATIONS));
        return new Settings(
                solverOptions.solver(usual),
                searchOptions.settings(objective),
                sampler,
                schedule,
                correction,
                randomOptions.seed());
    }
}
