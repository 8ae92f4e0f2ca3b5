package org.entromatch.cli;

import java.util.Optional;
import org.entromatch.common.Optimizer;
import org.entromatch.common.Solver;
import org.entromatch.inference.FitOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of the search for optima. */
final class SearchOptions {
    @Option(
            names = "--optimizer",
            paramLabel = "NAME",
            description = "One of ${COMPLETION-CANDIDATES} (default: lbfgs).")
    private Optimizer optimizer = Optimizer.LBFGS;

    @Option(
            names = "--starts",
            paramLabel = "N",
            description = "Starts of the optimiser (default: 8, and up to 64 if they disagree).")
    private @Nullable Integer starts;

    @Option(
            names = "--random-starts",
            description = "Draw every start from the prior. Otherwise the first is at the model's values.")
    private boolean randomStarts;

    FitOptions options(Solver solver, RandomOptions random) {
        FitOptions options = new FitOptions()
                .solver(solver)
                .optimizer(optimizer)
                .randomStarts(randomStarts)
                .seed(random.seed());
        Optional.ofNullable(starts).ifPresent(options::starts);
        return options;
    }
}
