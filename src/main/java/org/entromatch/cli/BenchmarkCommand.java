package org.entromatch.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.common.Sampler;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.synthetic.Synthesizer;
import org.entromatch.export.internal.page.Page;
import org.entromatch.export.internal.study.BenchmarkReport;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.inference.internal.job.BenchmarkJob;
import org.entromatch.inference.internal.job.Destination;
import org.entromatch.inference.internal.mcmc.Schedule;
import org.entromatch.inference.internal.posterior.Objective;
import org.entromatch.inference.internal.run.Correction;
import org.entromatch.inference.internal.run.Counts;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.internal.validation.Contender;
import org.entromatch.inference.internal.validation.Study;
import org.entromatch.inference.internal.validation.StudyOutput;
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
    @Parameters(paramLabel = "MODEL", description = "The model. Parameters with a prior are estimated.")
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
            description = "Copy the design of these data, in place of the three above.")
    private List<Path> like = new ArrayList<>();

    @Option(names = "--replicates", paramLabel = "R", description = "Data sets to simulate (default: 100).")
    private int replicates = 100;

    @Option(
            names = "--methods",
            split = ",",
            paramLabel = "NAME",
            description = "Some of ${COMPLETION-CANDIDATES} (default: all but em-quadrature).")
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
        PrintWriter err = spec.commandLine().getErr();
        Model model = modelOptions.loadObserved(file);
        var settings = new Settings(
                solverOptions.solver(),
                searchOptions.settings(Objective.POSTERIOR),
                sampler,
                Schedule.DEFAULT,
                Correction.DEFAULT,
                randomOptions.seed());
        var study = new Study(
                model,
                design(model, err),
                contenders(),
                Counts.checked("--replicates", replicates, 1, 1_000_000),
                calibrate,
                settings);
        Destination destination = resumeOptions.destination(
                spec.name(),
                folder,
                Stream.concat(StudyOutput.FILES.stream(), Stream.of(Page.FILE)).toList(),
                List.of("recovery.csv", "replicates.csv", Page.FILE));
        TaskRunner runner = randomOptions.runner();
        ResumeOptions.run(new BenchmarkJob(study, file.toString()), destination, runner, err, (results, out) -> {
            spec.commandLine().getOut().print(results.text());
            spec.commandLine().getOut().flush();
            results.write(out);
            BenchmarkReport.write(results, out, runner).forEach(warning -> err.println("warning: " + warning));
            err.println("Wrote " + folder);
        });
    }

    private List<Contender> contenders() {
        if (!contenders.isEmpty()) {
            return contenders.stream().distinct().toList();
        }
        if (spec.commandLine().getParseResult().hasMatchedOption("--method")) {
            return Arrays.stream(Contender.values())
                    .filter(each -> each.method() == solverOptions.solver().method())
                    .toList();
        }
        return List.of(Contender.ODE, Contender.LNA, Contender.EM, Contender.EM_CORRECTED);
    }

    private TimeCourses design(Model model, PrintWriter err) {
        if (!like.isEmpty() && times == null && cells == null && !tracked) {
            return dataOptions.load(like, model, err).courses();
        }
        if (!like.isEmpty() || times == null || cells == null) {
            throw new InputException("give the design either by --times and --cells, or by --like DATA");
        }
        Protocol protocol = Protocol.of(Prepared.of(model.network(), List.of()), TimesOption.parse(times));
        return Synthesizer.design(model.network(), protocol.times(), cells, tracked);
    }
}
