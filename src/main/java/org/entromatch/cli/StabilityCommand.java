package org.entromatch.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.ejml.data.Complex_F64;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.datasets.internal.table.Csv;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.stability.FixedPoint;
import org.entromatch.forward.internal.stability.Stability;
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
        if (time != null && !Double.isFinite(time)) {
            throw new InputException("--time must be a finite number.");
        }
        Network network = modelOptions.load(file).network();
        Stability stability = Stability.at(network, time == null ? network.startTime() : time);
        Csv csv = new Csv(spec.commandLine().getOut())
                .row("point", "type", stability.names(), "growth_rate", "eigenvalues");
        for (int k = 0; k < stability.points().size(); k++) {
            FixedPoint point = stability.points().get(k);
            // In brackets, so that a spreadsheet does not take a leading minus for a formula.
            String eigenvalues =
                    point.eigenvalues().stream().map(StabilityCommand::text).collect(Collectors.joining(" ", "[", "]"));
            csv.row(
                    k + 1,
                    point.kind(),
                    Arrays.stream(point.state())
                            .mapToObj(value -> Numbers.rounded(value, 10))
                            .toList(),
                    Numbers.rounded(point.growthRate(), 10),
                    eigenvalues);
        }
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

    private static String text(Complex_F64 value) {
        String real = Numbers.rounded(value.real, 6);
        return value.imaginary == 0
                ? real
                : real + (value.imaginary > 0 ? "+" : "") + Numbers.rounded(value.imaginary, 6) + "i";
    }
}
