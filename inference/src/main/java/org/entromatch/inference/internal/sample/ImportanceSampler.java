package org.entromatch.inference.internal.sample;

import java.util.function.Consumer;
import org.entromatch.common.Sampler;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.sample.importance.AdaptiveImportance;
import org.entromatch.inference.internal.sample.importance.StudentMixture;
import org.entromatch.inference.internal.sample.mcmc.Draws;

/** Resampled draws of {@link AdaptiveImportance}. */
record ImportanceSampler() implements PosteriorSampler {
    private static final int MAX_POINTS = 60_000;

    @Override
    public Sampler name() {
        return Sampler.IMPORTANCE;
    }

    @Override
    public boolean needsGradient() {
        return false;
    }

    @Override
    public Sampled sample(SamplingTask task, Work work) {
        var importance = new AdaptiveImportance(StudentMixture.of(task.search(), 1), work);
        while (!importance.isEnough(task.schedule(), task.monitor())
                && importance.draws().size() < MAX_POINTS) {
            importance.round(task.density(), task.schedule());
        }
        return Sampled.of(importance, task.schedule());
    }

    @Override
    public boolean converged(SamplingTask task, Draws draws, Consumer<String> warnings) {
        return task.hasMixed(draws, warnings);
    }
}
