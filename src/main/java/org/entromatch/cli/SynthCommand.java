package org.entromatch.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.entromatch.common.InputException;
import org.entromatch.common.Solver;
import org.entromatch.inference.Problem;
import org.entromatch.inference.SyntheticData;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Makes synthetic data. */
@Command(
        name = "synth",
        description = {
            "Prints a data CSV, or a PEtab problem's measurement table, made by simulation and measurement error.",
            "Reactions fire by ssa or leap, whichever their cost suggests, and PEtab problems follow ode. --method can name ssa, leap, sde or ode."
        },
        footer = {"%nExample:", "  entromatch synth model.em --times 1:10:1 --cells 200 > data.csv"})
final class SynthCommand implements Runnable {
    @Parameters(
            paramLabel = "MODEL",
            description = "A model file with observables; or a PEtab problem, which needs no --times.")
    private Path file;

    @Option(
            names = "--times",
            paramLabel = "T",
            description = "START:END:STEP, the end included, or a comma-separated list.")
    private @Nullable String times;

    @Option(names = "--cells", paramLabel = "N", description = "Cells at each time (default: 1).")
    private @Nullable Integer cells;

    @Option(names = "--tracked", description = "Measure the same cells at every time.")
    private boolean tracked;

    @Option(
            names = "--like",
            paramLabel = "DATA",
            description =
                    "Copy the design of these data or of this plan, with their doses, labels and detection limits, in place of the three above.")
    private List<Path> like = new ArrayList<>();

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
        Problem problem = design(screen);
        Solver solver = solverOptions.solver(problem.usualSimulation());
        SyntheticData data = problem.synthesize(solver, randomOptions.seed())
                .threads(randomOptions.threads())
                .run();
        screen.describe(List.of("Simulated by " + solver.method() + "."), data.warnings());
        data.write(screen.out());
    }

    private Problem design(Screen screen) {
        if (Problem.standsAlone(file) || !like.isEmpty()) {
            if (times != null || cells != null || tracked) {
                throw new InputException((like.isEmpty() ? file : like.get(0))
                        + " brings its own experiments. Leave out --times, --cells and --tracked.");
            }
            return modelOptions.planned(file, like, dataOptions.options());
        }
        if (times == null) {
            throw new CommandLine.ParameterException(spec.commandLine(), "Missing required option: '--times=T'");
        }
        double[] parsed = TimesOption.parse(times);
        int count = cells == null ? 1 : cells;
        Problem planned = Problem.planned(modelOptions.loadAlone(file), parsed, count, tracked);
        if (count == 1 && !tracked && parsed.length > 1) {
            screen.warn(
                    List.of(
                            "these are other cells at each time, but one row per time is read as one tracked cell. Add --tracked here, or --likelihood snapshot when fitting."));
        }
        return planned;
    }
}
