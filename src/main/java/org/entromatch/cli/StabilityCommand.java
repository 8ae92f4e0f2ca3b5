package org.entromatch.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import org.entromatch.forward.Model;
import org.entromatch.forward.Simulation;
import org.entromatch.forward.stability.Stability;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Prints fixed points and their eigenvalues. */
@Command(
        name = "stability",
        description = "Prints the fixed points of the drift and their eigenvalues, and warns if several are stable.",
        footer = {"%nExample:", "  entromatch stability model.em --set n=4"})
final class StabilityCommand implements Runnable {
    @Parameters(paramLabel = "MODEL", description = "A model file: .em or SBML.")
    private Path file;

    @Option(
            names = "--time",
            paramLabel = "T",
            description = "Where t is held, if the model uses it (default: the initial time).")
    private @Nullable Double time;

    @Mixin
    private ModelOptions modelOptions;

    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        Model model = modelOptions.load(file);
        Stability stability = time == null ? Simulation.stability(model) : Simulation.stability(model, time);
        stability.writeCsv(spec.commandLine().getOut());
        spec.commandLine().getOut().flush();
        explain(stability, spec.commandLine().getErr());
    }

    private static void explain(Stability stability, PrintWriter err) {
        err.println("Fixed points found: " + stability.points().size() + ", of which stable: " + stability.stableCount()
                + ". Class: " + stability.regime() + ".");
        if (stability.conserved() > 0) {
            err.println("Conserved totals: " + stability.conserved()
                    + ". They keep their initial values, and their zero eigenvalues are left out.");
        }
        if (stability.continuum()) {
            err.println("The fixed points are not isolated: one is shown for a continuum of them.");
        }
        if (stability.isMultistable()) {
            err.println(
                    "warning: " + stability.stableCount()
                            + " fixed points are stable, and one Gaussian cannot hold a bistable or multistable system."
                            + " em and lna are right only while all cells stay near one of them: run 'check' over your experiment's times.");
        }
    }
}
