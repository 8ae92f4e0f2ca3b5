package org.entromatch.cli;

import java.nio.file.Path;
import org.entromatch.export.ResultFolder;
import org.entromatch.inference.Job;
import org.entromatch.inference.SimulationCheck;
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
            "%n--method adds a method and judges it; ssa, leap or sde chooses the simulation.",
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
        Screen screen = Screen.of(spec);
        Job<SimulationCheck> job = SimulationCheck.job(
                        modelOptions.loadAlone(file),
                        timesOption.times(),
                        solverOptions.solver(),
                        runs,
                        randomOptions.seed())
                .threads(randomOptions.threads());
        if (out == null) {
            SimulationCheck check = job.run();
            screen.warn(check.warnings());
            check.writeCsv(screen.out());
            screen.say(check.conclusion());
            return;
        }
        screen.run(job, new ResultFolder(out), out, check -> {
            screen.warn(check.warnings());
            screen.answer(check);
        });
        screen.say("Wrote check.csv and figures to " + out + ".");
    }
}
