package org.entromatch.inference.internal.sampling;

import java.util.List;
import java.util.function.Consumer;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Sampler;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.LogDensity;
import org.entromatch.inference.internal.importance.AdaptiveImportance;
import org.entromatch.inference.internal.mcmc.Draws;
import org.entromatch.inference.internal.work.Work;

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
        List<Gaussian> guesses = task.search().optima().stream()
                .map(optimum -> optimum.equals(task.search().heaviest()) ? task.approximation() : optimum.gaussian())
                .toList();
        var importance = new AdaptiveImportance(guesses, task.search().hedgedShares(), work);
        while (!importance.isEnough(task.schedule(), task.monitor())
                && importance.draws().size() < MAX_POINTS) {
            importance.round(
                    () -> {
                        LogDensity density = task.density().get();
                        return position -> density.at(position, null);
                    },
                    task.schedule());
        }
        if (importance.draws().worth() == 0) {
            throw new NumericalException("the posterior could not be computed at any draw");
        }
        return Sampled.of(importance, task.schedule());
    }

    @Override
    public boolean converged(SamplingTask task, Draws draws, Consumer<String> warnings) {
        return task.hasMixed(draws, warnings);
    }
}
