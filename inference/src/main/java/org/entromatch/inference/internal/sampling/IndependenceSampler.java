package org.entromatch.inference.internal.sampling;

import org.entromatch.common.Sampler;
import org.entromatch.inference.internal.mcmc.Mcmc;
import org.entromatch.inference.internal.mcmc.Proposal;
import org.entromatch.inference.internal.work.Work;

/** Chains whose proposals come from a fit to the whole posterior. */
record IndependenceSampler() implements PosteriorSampler {
    @Override
    public Sampler name() {
        return Sampler.INDEPENDENCE;
    }

    @Override
    public boolean needsGradient() {
        return true;
    }

    @Override
    public Sampled sample(SamplingTask task, Work work) {
        ChainTarget target = ChainTarget.of(task, work);
        return sample(task, target, proposal(target, work), work);
    }

    static Sampled sample(SamplingTask task, ChainTarget target, Proposal proposal, Work work) {
        return target.sampled(
                Sampler.INDEPENDENCE,
                Mcmc.independence(proposal, target.straight(), task.monitor(), task.schedule(), work.part(-4)),
                proposal.perDraw());
    }

    static Proposal proposal(ChainTarget target, Work work) {
        return work.in("proposal")
                .evaluating(
                        target.straight().density(),
                        density -> Proposal.fit(density, target.straight().approximation(), work.part(-3)));
    }
}
