package org.entromatch.inference.internal.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Sampler;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.internal.sample.PosteriorSampler;
import org.entromatch.inference.internal.sample.PosteriorSamplers;
import org.entromatch.inference.internal.sample.Sampled;
import org.entromatch.inference.internal.sample.SamplingTask;
import org.entromatch.inference.internal.sample.importance.WeightedDraws;
import org.entromatch.inference.internal.sample.mcmc.ConvergenceMonitor;
import org.entromatch.inference.internal.sample.mcmc.Schedule;

/**
 * Draws from the posterior of a basis. One that is costly or has several modes is reweighted. Where the weights stay
 * poor it gets Markov chains, as any other does at once: pseudo-marginal ones (Andrieu and Roberts 2009) if it is only
 * estimated.
 *
 * @param sampler makes the draws that reweighting does not
 * @param reweights whether to reweight a costly likelihood even where the sampler could serve
 */
public record DrawPlan(PosteriorSampler sampler, boolean reweights) {
    /** About what Markov chains take, in evaluations. */
    private static final double COST_OF_CHAINS = 60_000;

    /** In more dimensions, hardly any proposal is close enough. */
    private static final int MAX_FOR_REWEIGHTING = 30;

    static DrawPlan of(Settings settings) {
        return new DrawPlan(
                PosteriorSamplers.named(settings.sampler()),
                settings.sampler() == Sampler.IMPORTANCE
                        || (settings.sampler() == Sampler.AUTO
                                && settings.schedule().warmup() == Schedule.AUTOMATIC));
    }

    /**
     * Makes the draws.
     *
     * @throws NumericalException if the weights stay poor and chains are not affordable
     */
    Drawn from(Basis basis, FitTask fit, Work work) {
        boolean affordsChains = fit.budget().affords(basis.likelihood().cost() * COST_OF_CHAINS);
        boolean reweighted = basis.isNoisy()
                || sampler.name() == Sampler.IMPORTANCE
                || (reweights
                        && (basis.exact().isPresent() || basis.found().search().hasRivals())
                        && (fit.priors().dimension() <= MAX_FOR_REWEIGHTING || !affordsChains));
        if (!reweighted) {
            return by(sampler, basis, fit, work);
        }
        Drawn drawn = new Reweighting(basis, fit, work).run(affordsChains ? COST_OF_CHAINS / 4 : COST_OF_CHAINS);
        WeightedDraws weighted = drawn.weighted().orElseThrow();
        boolean wantsChains = basis.isNoisy() && sampler.name() == Sampler.METROPOLIS;
        if (!wantsChains && (weighted.areSound() || sampler.name() == Sampler.IMPORTANCE)) {
            return drawn;
        }
        if (!wantsChains && !fit.budget().affords(drawn.basis().likelihood().cost() * COST_OF_CHAINS)) {
            throw new NumericalException(weighted.inWords() + ", and Markov chains would take too long."
                    + (basis.isNoisy() ? " The model may fit these data badly." : "")
                    + fit.budget().advice());
        }
        fit.budget().spend(drawn.basis().likelihood().cost() * COST_OF_CHAINS);
        return by(
                basis.isNoisy() ? PosteriorSamplers.named(Sampler.METROPOLIS) : sampler,
                drawn.basis(),
                fit,
                work.in("chains"));
    }

    static Drawn by(PosteriorSampler sampler, Basis basis, FitTask fit, Work work) {
        SamplingTask task = task(basis, fit);
        Sampled sampled = sampler.sample(task, work);
        PosteriorSampler ran = PosteriorSamplers.named(sampled.sampler());
        List<String> warnings = new ArrayList<>(sampled.warnings());
        boolean converged = ran.converged(task, sampled.draws(), warnings::add)
                && (basis.found().converged() || !ran.restsOnOptimum());
        return new Drawn(basis, sampled, Optional.empty(), converged, warnings, 0);
    }

    private static SamplingTask task(Basis basis, FitTask fit) {
        return new SamplingTask(
                basis.posterior()::newDensity,
                basis.likelihood().hasGradient(),
                basis.isNoisy()
                        ? basis.proposal().overall()
                        : basis.found().search().heaviest().gaussian(),
                fit.priors(),
                basis.found().search(),
                fit.settings().schedule(),
                fit.settings().solver().rtol(),
                new ConvergenceMonitor(fit.priors()::constrain));
    }
}
