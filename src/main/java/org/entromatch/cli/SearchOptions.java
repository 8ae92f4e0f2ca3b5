package org.entromatch.cli;

import org.entromatch.inference.internal.optimize.Optimizer;
import org.entromatch.inference.internal.posterior.Objective;
import org.entromatch.inference.internal.run.Counts;
import org.entromatch.inference.internal.run.SearchSettings;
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

    SearchSettings settings(Objective objective) {
        int count =
                starts == null ? SearchSettings.AUTOMATIC : Counts.checked("--starts", starts, 1, Counts.MAX_STARTS);
        return new SearchSettings(optimizer, count, !randomStarts, objective);
    }
}
