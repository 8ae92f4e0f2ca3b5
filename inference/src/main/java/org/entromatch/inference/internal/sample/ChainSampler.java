package org.entromatch.inference.internal.sample;

import org.entromatch.common.Sampler;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.sample.mcmc.Mcmc;
import org.entromatch.inference.internal.sample.mcmc.Nuts;
import org.entromatch.inference.internal.sample.mcmc.TransitionKernel;

/** Markov chains of one kernel, tuned in a warm-up. */
record ChainSampler(Sampler name, TransitionKernel kernel) implements PosteriorSampler {
    static final ChainSampler NUTS = new ChainSampler(Sampler.NUTS, new Nuts());

    @Override
    public boolean needsGradient() {
        return kernel.usesGradients();
    }

    @Override
    public Sampled sample(SamplingTask task, Work work) {
        return sample(task, ChainTarget.of(task, work), work);
    }

    Sampled sample(SamplingTask task, ChainTarget target, Work work) {
        return target.sampled(name, Mcmc.run(kernel, target.straight(), task.monitor(), task.schedule(), work), null);
    }
}
