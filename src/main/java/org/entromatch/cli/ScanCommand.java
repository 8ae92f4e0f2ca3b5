package org.entromatch.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.datasets.internal.table.Csv;
import org.entromatch.export.internal.forward.ForwardOutputs;
import org.entromatch.forward.internal.check.MomentAgreement;
import org.entromatch.forward.internal.scan.GridAxis;
import org.entromatch.forward.internal.scan.PhaseDiagram;
import org.entromatch.forward.internal.stability.Regime;
import org.entromatch.inference.internal.job.Destination;
import org.entromatch.inference.internal.job.Inputs;
import org.entromatch.inference.internal.job.RunAttempt;
import org.entromatch.inference.internal.job.ScanJob;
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
        if (checks < 0) {
            throw new InputException("--checks cannot be negative.");
        }
        TaskRunner runner = randomOptions.runner();
        Double when = time == null
                ? null
                : Arrays.stream(TimesOption.parse(time)).max().orElseThrow();
        Inputs inputs = Inputs.of(modelOptions.load(file), file.toString());
        List<GridAxis> axes = grids.stream().map(GridAxis::parse).toList();
        var job = new ScanJob(
                inputs, new ScanJob.Options(axes, solverOptions.solver(), when, checks, runs, randomOptions.seed()));
        PrintWriter err = spec.commandLine().getErr();
        if (out != null) {
            Destination destination =
                    resumeOptions.destination(spec.name(), out, List.of(), List.of("scan.csv", "spot-checks.csv"));
            ResumeOptions.run(job, destination, runner, err, (diagram, folder) -> {
                ForwardOutputs.write(diagram, folder, runner).forEach(warning -> err.println("warning: " + warning));
                err.println("Wrote scan.csv, spot-checks.csv and figures to " + out + ".");
                summarise(diagram, err);
            });
        } else if (resumeOptions.resumes()) {
            throw new InputException("--resume needs --out, the folder in which a scan saves its state.");
        } else {
            PhaseDiagram diagram = RunAttempt.unsaved(job, runner);
            ForwardOutputs.table(diagram, new Csv(spec.commandLine().getOut()));
            spec.commandLine().getOut().flush();
            summarise(diagram, err);
        }
    }

    private static void summarise(PhaseDiagram diagram, PrintWriter err) {
        Map<Regime, Long> counts = diagram.points().stream()
                .collect(Collectors.groupingBy(PhaseDiagram.Point::regime, TreeMap::new, Collectors.counting()));
        err.println("Points: "
                + counts.entrySet().stream()
                        .map(entry -> entry.getValue() + " " + entry.getKey())
                        .collect(Collectors.joining(", "))
                + ". Means and sds are at time " + Numbers.rounded(diagram.time(), 6) + ".");
        for (int k = 0; k < diagram.checks().size(); k++) {
            PhaseDiagram.SpotCheck check = diagram.checks().get(k);
            MomentAgreement found = check.agreement();
            err.println("Check " + (k + 1) + " at " + diagram.place(check.point()) + " (" + check.reason() + "): "
                    + check.outcome()
                    + (found.paths() == 0
                            ? ""
                            : ", mean off by " + Numbers.rounded(found.meanError(), 2) + " sd, sd ratio "
                                    + Numbers.rounded(found.sdRatio(), 2)));
        }
        int[] failed = IntStream.range(0, diagram.points().size())
                .filter(node -> !diagram.points().get(node).failure().isEmpty())
                .toArray();
        if (failed.length > 0) {
            err.println(
                    "warning: " + failed.length + " of the points have no mean or sd. At " + diagram.place(failed[0])
                            + ": " + diagram.points().get(failed[0]).failure());
        }
        if (counts.containsKey(Regime.MULTISTABLE)) {
            err.println(
                    "warning: where several fixed points are stable, the mean and sd describe only the one that the initial state leads to.");
        }
    }
}
