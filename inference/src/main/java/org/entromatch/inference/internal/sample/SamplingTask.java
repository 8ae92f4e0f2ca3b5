package org.entromatch.inference.internal.sample;

import java.util.function.Consumer;
import java.util.function.Supplier;
import org.entromatch.common.Sampler;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.files.TextTable;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.ToleranceFactor;
import org.entromatch.inference.internal.density.prior.Priors;
import org.entromatch.inference.internal.sample.mcmc.Convergence;
import org.entromatch.inference.internal.sample.mcmc.ConvergenceMonitor;
import org.entromatch.inference.internal.sample.mcmc.Draws;
import org.entromatch.inference.internal.sample.mcmc.Schedule;
import org.entromatch.inference.internal.search.Search;

/**
 * A posterior to draw from, with what the search has learned of it. Everything is in unconstrained space.
 *
 * @param approximation the density's mode and the covariance there
 * @param rtol the tolerance with which the density solves
 */
public record SamplingTask(
        Supplier<LogDensity> density,
        boolean hasGradient,
        Gaussian approximation,
        Priors priors,
        Search search,
        Schedule schedule,
        double rtol,
        ConvergenceMonitor monitor) {
    ToleranceFactor tolerance(Supplier<LogDensity> of, Gaussian around, Work work) {
        return ToleranceFactor.of(of.get(), around, rtol, work.part(-2).random(0));
    }

    double loosened(ToleranceFactor tolerance) {
        return Double.parseDouble(Numbers.rounded(tolerance.factor() * rtol, 6));
    }

    boolean hasMixed(Draws draws, Consumer<String> warnings) {
        Convergence convergence = monitor.of(draws);
        if (convergence.stuckChains() > 0) {
            warnings.accept(convergence.stuckChains() + " of " + draws.chains().size()
                    + " chains did not move, so the draws are not from the posterior.");
        } else if (!convergence.mixed()) {
            warnings.accept("Not converged after " + draws.perChain() + " draws a chain: the largest R-hat is "
                    + TextTable.fixed(convergence.rhat(), 3) + " (wanted: below 1.01) and the smallest ESS "
                    + TextTable.fixed(convergence.ess(), 0) + " (wanted: 400). "
                    + (schedule.draws() == Schedule.AUTOMATIC
                            ? "Set `draws()` higher, narrow the priors, or fix a parameter that the data do not decide."
                            : "Raise `draws()`, or leave it out."));
        }
        return convergence.mixed();
    }

    /** For a sampler that explores one mode. */
    boolean isAlone(Sampler sampler, Consumer<String> warnings) {
        if (search.hasRivals()) {
            warnings.accept(rivals() + ", and " + sampler + " may have seen only one of them. Use `sampler(smc)`.");
        }
        return !search.hasRivals();
    }

    String rivals() {
        return "The posterior has " + search.contenders().size() + " separate optima of comparable mass";
    }
}
