package org.entromatch.inference.internal.sample;

import org.entromatch.common.Sampler;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.sample.importance.AdaptiveImportance;
import org.entromatch.inference.internal.sample.mcmc.Convergence;
import org.entromatch.inference.internal.sample.mcmc.Draws;
import org.entromatch.inference.internal.sample.mcmc.Proposal;
import org.entromatch.inference.internal.sample.mcmc.Schedule;
import org.entromatch.inference.internal.sample.mcmc.Smc;

/**
 * Sequential Monte Carlo where optima rival each other, independence proposals where they prove sound, and else NUTS.
 */
record AutomaticSampler() implements PosteriorSampler {
    /** In more dimensions, hardly any posterior is Gaussian enough. */
    private static final int MAX_FOR_PROPOSALS = 30;

    /** Proposals would be faster than NUTS well below this efficiency, but there they draw the tails too thinly. */
    private static final double USEFUL = 0.55;

    /** The Pareto k up to which weights have a variance. */
    private static final double FINITE_VARIANCE = 0.5;

    @Override
    public Sampler name() {
        return Sampler.AUTO;
    }

    @Override
    public boolean needsGradient() {
        return true;
    }

    @Override
    public Sampled sample(SamplingTask task, Work work) {
        if (task.search().hasRivals() && task.schedule().drawsOr(Smc.MIN_PARTICLES) >= Smc.MIN_PARTICLES) {
            return new SmcSampler(false).sample(task, work);
        }
        ChainTarget target = ChainTarget.of(task, work);
        // Whoever sets the length of the warm-up expects a sampler that has one.
        if (task.schedule().warmup() == Schedule.AUTOMATIC && task.priors().dimension() <= MAX_FOR_PROPOSALS) {
            AdaptiveImportance trial = IndependenceSampler.trial(
                    target.straight().density(), target.straight().approximation(), work);
            Proposal proposal = IndependenceSampler.proposal(trial);
            if (proposal.efficiency() >= USEFUL && trial.draws().paretoK() < FINITE_VARIANCE) {
                Sampled sampled = IndependenceSampler.sample(task, target, proposal, work);
                if (isSound(task, sampled.draws())) {
                    return sampled;
                }
                target = new ChainTarget(
                        target.straight().spending(sampled.draws().gradients()), target.rtol());
            }
        }
        return ChainSampler.NUTS.sample(task, target, work);
    }

    private static boolean isSound(SamplingTask task, Draws draws) {
        double total = (double) draws.chains().size() * draws.perChain();
        boolean enough = task.schedule().draws() == Schedule.AUTOMATIC
                ? task.monitor().of(draws).mixed()
                : draws.distinctWorth() >= Math.min(total / 2, 2 * Convergence.MIN_ESS);
        return enough && draws.divergences() == 0;
    }
}
