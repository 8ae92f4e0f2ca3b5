package org.entromatch.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.entromatch.common.Method;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.datasets.internal.table.Csv;
import org.entromatch.export.internal.forward.ForwardOutputs;
import org.entromatch.forward.internal.check.ClosureCheck;
import org.entromatch.forward.internal.check.MomentAgreement;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.inference.internal.run.FolderLock;
import org.entromatch.inference.internal.run.OutputFolder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Holds the approximations against simulation. */
@Command(
        name = "check",
        description =
                "Compares em and lna with stochastic simulation, and says how far the approximation can be trusted.",
        footer = {
            "%n--method adds a method and judges it; sde or ssa chooses the simulation.",
            "%nExample:",
            "  entromatch check model.em --times 0.5:20:0.5 --out runs/check"
        })
final class CheckCommand implements Runnable {
    @Parameters(paramLabel = "MODEL", description = "A model file: .em or SBML.")
    private Path file;

    @Mixin
    private TimesOption timesOption;

    @Option(names = "--out", paramLabel = "DIR", description = "Write check.csv and the figures here.")
    private @Nullable Path out;

    @Option(names = "--runs", paramLabel = "N", description = "Paths to simulate (default: 10000).")
    private int runs = 10_000;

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
        FolderLock.during(out, this::check);
    }

    private void check() {
        TaskRunner runner = randomOptions.runner();
        Network network = modelOptions.load(file).network();
        double[] times = timesOption.times();
        OutputFolder folder = out == null ? null : OutputFolder.claim(out, List.of(), true);
        ClosureCheck check =
                ClosureCheck.run(network, solverOptions.solver(), times, runs, randomOptions.seed(), runner);
        PrintWriter err = spec.commandLine().getErr();
        check.warnings().forEach(warning -> err.println("warning: " + warning));
        PrintWriter screen = spec.commandLine().getOut();
        if (folder == null) {
            ForwardOutputs.table(check, new Csv(screen));
            screen.flush();
            err.println(check.conclusion());
            return;
        }
        ForwardOutputs.write(check, folder, runner).forEach(warning -> err.println("warning: " + warning));
        err.println("Wrote check.csv and figures to " + out + ".");
        screen.printf(Locale.ROOT, "%-14s %16s %9s %12s%n", "method", "mean error / sd", "sd ratio", "KS distance");
        for (Method method : check.methods()) {
            MomentAgreement found = check.agreement(method);
            screen.printf(
                    Locale.ROOT, "%-14s %16.3f %9.3f %12.3f%n", method, found.meanError(), found.sdRatio(), found.ks());
        }
        screen.println();
        screen.println(check.conclusion());
    }
}
