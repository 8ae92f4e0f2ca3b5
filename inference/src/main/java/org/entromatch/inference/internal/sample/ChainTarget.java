package org.entromatch.inference.internal.sample;

import java.util.List;
import org.entromatch.common.Sampler;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.density.ToleranceFactor;
import org.entromatch.inference.internal.sample.mcmc.Draws;
import org.entromatch.inference.internal.sample.transport.Straightened;
import org.jspecify.annotations.Nullable;

/** A posterior made easier for Markov chains: its ridges straightened, and its solver no tighter than it need be.  */
record ChainTarget(Straightened straight, double rtol) {
    static ChainTarget of(SamplingTask task, Work work) {
        Straightened exact = task.hasGradient()
                ? work.in("ridges")
                        .evaluating(
                                task.density(),
                                density -> Straightened.of(density, task.approximation(), work.part(-1)))
                : Straightened.untouched(task.density(), task.approximation());
        ToleranceFactor tolerance = task.tolerance(exact.density(), exact.approximation(), work);
        return new ChainTarget(exact.loosened(tolerance), task.loosened(tolerance));
    }

    Sampled sampled(Sampler sampler, Draws draws, @Nullable Integer proposalsPerDraw) {
        return new Sampled(
                sampler, draws, new Sampled.Details(straight.ridges(), null, null, rtol, proposalsPerDraw), List.of());
    }
}
