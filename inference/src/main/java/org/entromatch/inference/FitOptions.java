package org.entromatch.inference;

import org.entromatch.common.Correction;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.Objective;
import org.entromatch.common.Optimizer;
import org.entromatch.common.Sampler;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.Counts;
import org.entromatch.common.internal.Numbers;
import org.entromatch.inference.internal.run.SearchSettings;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.internal.sample.mcmc.Schedule;
import org.jspecify.annotations.Nullable;

/**
 * The choices for a fit, and for the fits inside other jobs. Each has the default of the command line. A job keeps the
 * values that they had when it was made.
 */
public final class FitOptions {
    private @Nullable Solver solver;
    private Sampler sampler = Sampler.AUTO;
    private Optimizer optimizer = Optimizer.LBFGS;
    private @Nullable Objective objective;
    private Correction correction = Correction.AUTO;
    private int starts = SearchSettings.AUTOMATIC;
    private boolean randomStarts;
    private int chains = Schedule.DEFAULT.chains();
    private int warmup = Schedule.AUTOMATIC;
    private int draws = Schedule.AUTOMATIC;
    private boolean noPredictive;
    private double budget = Double.POSITIVE_INFINITY;
    private long seed = 1;

    /** With every default. */
    public FitOptions() {}

    /** Without it, the problem's {@linkplain Problem#usualMethod usual method}. */
    public FitOptions solver(Solver choice) {
        solver = choice;
        return this;
    }

    public FitOptions sampler(Sampler choice) {
        sampler = choice;
        return this;
    }

    public FitOptions optimizer(Optimizer choice) {
        optimizer = choice;
        return this;
    }

    /** What the best point maximises. Without it, the posterior in a fit and the likelihood in a profile. */
    public FitOptions objective(Objective choice) {
        objective = choice;
        return this;
    }

    /** Whether the approximation is checked against the most exact likelihood that is affordable, and corrected. */
    public FitOptions correct(Correction choice) {
        correction = choice;
        return this;
    }

    /** Starts of the optimiser. Without it, 8, and up to 64 if they disagree. */
    public FitOptions starts(int count) {
        starts = Counts.checked("starts", count, 1, Counts.MAX_STARTS);
        return this;
    }

    /** True draws every start from the prior. Otherwise the first is at the model's values. */
    public FitOptions randomStarts(boolean wanted) {
        randomStarts = wanted;
        return this;
    }

    public FitOptions chains(int count) {
        chains = Counts.checked("chains", count, 1, Counts.MAX_CHAINS);
        return this;
    }

    /** Warm-up iterations of each chain. Without it, they go on until the tuning has settled. */
    public FitOptions warmup(int count) {
        warmup = Counts.checked("warmup", count, 0, Counts.MAX_ITERATIONS);
        return this;
    }

    /** The draws of each chain. Without it, sampling goes on until the chains have converged. */
    public FitOptions draws(int count) {
        draws = Counts.checked("draws", count, 1, Counts.MAX_ITERATIONS);
        return this;
    }

    /** True skips the posterior predictive checks, the fitted curves and the pointwise log-likelihood. */
    public FitOptions noPredictive(boolean skipped) {
        noPredictive = skipped;
        return this;
    }

    /**
     * The seconds that the exact likelihood may take. When they run out the verdict is {@code unreliable}, and a
     * resumed fit goes on from there.
     */
    public FitOptions budget(double seconds) {
        if (!(seconds >= 0)) {
            throw new InputException("`budget()` must be zero or more seconds, not " + Numbers.exact(seconds));
        }
        budget = seconds;
        return this;
    }

    public FitOptions seed(long value) {
        seed = value;
        return this;
    }

    double budget() {
        return budget;
    }

    boolean isPredictive() {
        return !noPredictive;
    }

    Settings settings(Problem problem, Objective usual) {
        return settings(problem.usualMethod(), usual);
    }

    Settings settings(Method usualMethod, Objective usual) {
        var search = new SearchSettings(optimizer, starts, !randomStarts, objective == null ? usual : objective);
        return new Settings(
                solver == null ? Solver.of(usualMethod) : solver,
                search,
                sampler,
                new Schedule(chains, warmup, draws),
                correction,
                seed);
    }
}
