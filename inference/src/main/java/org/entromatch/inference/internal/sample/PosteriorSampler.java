package org.entromatch.inference.internal.sample;

import java.util.function.Consumer;
import org.entromatch.common.Sampler;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.sample.mcmc.Draws;

/** A way to draw from a posterior. It keeps no state of its own, and {@link PosteriorSamplers} lists them. */
public interface PosteriorSampler {
    /** The name by which users ask for it. */
    Sampler name();

    boolean needsGradient();

    /** Makes the draws. The result depends on the task and the seed alone. */
    Sampled sample(SamplingTask task, Work work);

    /** Whether draws that it made can be relied on. By default they are judged as Markov chains. */
    default boolean converged(SamplingTask task, Draws draws, Consumer<String> warnings) {
        boolean converged = task.hasMixed(draws, warnings);
        converged &= task.isAlone(name(), warnings);
        long total = (long) draws.chains().size() * draws.perChain();
        if (draws.divergences() > 0) {
            warnings.accept(
                    draws.divergences() + " of " + total
                            + " draws ended in a divergence: the posterior curves sharply there, or the model cannot be solved. Its tails may be under-explored. Narrower priors or a smaller `rtol()` can help.");
        }
        if (draws.saturations() > total / 20) {
            warnings.accept(
                    draws.saturations() + " of " + total
                            + " trajectories were cut off at the greatest tree depth, which slows sampling. Some parameters may trade off along a curved ridge.");
        }
        return converged && draws.divergences() <= total / 100;
    }

    /** Whether its result is only as good as the optimum that the search found. */
    default boolean restsOnOptimum() {
        return false;
    }
}
