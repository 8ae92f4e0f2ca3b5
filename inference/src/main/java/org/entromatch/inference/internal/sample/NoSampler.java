package org.entromatch.inference.internal.sample;

import java.util.List;
import java.util.function.Consumer;
import org.entromatch.common.Sampler;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.sample.mcmc.Draws;

/** No draws: the best point alone. */
record NoSampler() implements PosteriorSampler {
    @Override
    public Sampler name() {
        return Sampler.NONE;
    }

    @Override
    public boolean needsGradient() {
        return false;
    }

    @Override
    public Sampled sample(SamplingTask task, Work work) {
        return new Sampled(name(), Draws.NONE, Sampled.Details.NONE, List.of());
    }

    @Override
    public boolean converged(SamplingTask task, Draws draws, Consumer<String> warnings) {
        if (task.search().hasRivals()) {
            warnings.accept(task.rivals() + ", and the best point is only one of them.");
        }
        return true;
    }

    @Override
    public boolean restsOnOptimum() {
        return true;
    }
}
