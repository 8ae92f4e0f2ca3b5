package org.entromatch.inference.internal.sample;

import java.util.List;
import org.entromatch.common.Sampler;
import org.entromatch.inference.internal.sample.mcmc.Metropolis;

/** The samplers that there are. */
public final class PosteriorSamplers {
    static final List<PosteriorSampler> ALL = List.of(
            new AutomaticSampler(),
            ChainSampler.NUTS,
            new ChainSampler(Sampler.METROPOLIS, new Metropolis()),
            new IndependenceSampler(),
            new ImportanceSampler(),
            new SmcSampler(true),
            new LaplaceSampler(),
            new NoSampler());

    private PosteriorSamplers() {}

    public static PosteriorSampler named(Sampler name) {
        return ALL.stream()
                .filter(sampler -> sampler.name() == name)
                .findFirst()
                .orElseThrow();
    }
}
