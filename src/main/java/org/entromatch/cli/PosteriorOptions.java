package org.entromatch.cli;

import java.util.Optional;
import org.entromatch.common.Correction;
import org.entromatch.common.Objective;
import org.entromatch.common.Sampler;
import org.entromatch.inference.FitOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how a posterior is found, for one fit or for many. */
final class PosteriorOptions {
    @Option(
            names = "--sampler",
            paramLabel = "NAME",
            description =
                    "One of ${COMPLETION-CANDIDATES} (default: auto, which chooses by the shape of the posterior).")
    private Sampler sampler = Sampler.AUTO;

    @Option(names = "--chains", paramLabel = "N", description = "Chains (default: 4).")
    private @Nullable Integer chains;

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
                    "Give the most exact affordable likelihood the last word: auto (the default), on (with ten times the patience) or off.")
    private Correction correction = Correction.AUTO;

    @Option(
            names = "--budget",
            paramLabel = "SECONDS",
            description =
                    "The time that the exact likelihood may take. After it the verdict is unreliable, and --resume goes on.")
    private @Nullable Double budget;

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

    FitOptions applyTo(FitOptions options) {
        options.objective(objective).sampler(sampler).correct(correction).noPredictive(skipChecks);
        Optional.ofNullable(budget).ifPresent(options::budget);
        Optional.ofNullable(chains).ifPresent(options::chains);
        Optional.ofNullable(warmup).ifPresent(options::warmup);
        Optional.ofNullable(draws).ifPresent(options::draws);
        return options;
    }
}
