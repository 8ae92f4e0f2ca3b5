package org.entromatch.inference.internal.sample.mcmc;

import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.CountedRandom;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Vectors;
import org.entromatch.common.internal.work.History;
import org.entromatch.common.internal.work.Resumable;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.density.Counted;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.Point;
import org.jspecify.annotations.Nullable;

/** A running chain: its own density, random stream and current point. */
final class RunningChain implements Resumable<RunningChain.State> {
    private static final double DISPERSION = 2;
    private static final int MAX_RETREATS = 30;

    /** After a step: with the count of random numbers and of gradients so far. */
    record State(TransitionKernel.Transition transition, long numbers, long gradients) {}

    private final TransitionKernel kernel;
    private final Counted density;
    private final CountedRandom random;
    private final Work work;
    private History history;
    private long restoredGradients;
    private Point here;
    private TransitionKernel.@Nullable Transition latest;

    /** Starts wider than the approximation, and retreats towards its mean where that is far too unlikely. */
    RunningChain(TransitionKernel kernel, LogDensity target, Gaussian approximation, Work all, int index) {
        this.kernel = kernel;
        density = new Counted(target);
        random = new CountedRandom(all.random(index));
        work = all.in("chains").in(index);
        history = work.in("steps").history();
        here = evaluate(approximation.mean());
        if (here.failed()) {
            throw new NumericalException("the posterior cannot be computed at the point where sampling should start");
        }
        double[] direction = Vectors.standardNormal(approximation.dimension(), random);
        double floor = here.value() - 5 - DISPERSION * DISPERSION * Vectors.dot(direction, direction);
        for (int retreat = 0; retreat < MAX_RETREATS; retreat++) {
            Point start = evaluate(approximation.move(here.position(), DISPERSION * Math.pow(0.6, retreat), direction));
            if (start.value() > floor) {
                here = start;
                break;
            }
        }
    }

    /** Lets every chain take some steps. */
    static <T> List<T> each(List<RunningChain> chains, Work work, IntFunction<T> steps) {
        return work.in("chains").spread(chains.size(), index -> {
            T result = steps.apply(index);
            chains.get(index).history.flush();
            return result;
        });
    }

    TransitionKernel.Transition step(TransitionKernel.Tuning tuning) {
        history.advance(this, () -> latest = kernel.step(density, here, tuning, random));
        here = Objects.requireNonNull(latest).point();
        return latest;
    }

    /**
     * Keeps the next steps apart from those of a run that wanted another number of draws, and did not turn off here.
     */
    void branch(String name) {
        history = work.in(name).history();
    }

    long gradients() {
        return density.gradients() + restoredGradients;
    }

    @Override
    public Class<State> stateType() {
        return State.class;
    }

    @Override
    public State state() {
        return new State(Objects.requireNonNull(latest), random.count(), gradients());
    }

    @Override
    public void restore(State state) {
        latest = state.transition;
        random.windTo(state.numbers);
        restoredGradients = state.gradients - density.gradients();
    }

    private Point evaluate(double[] position) {
        return kernel.usesGradients() ? Point.withGradient(density, position) : Point.valueOnly(density, position);
    }
}
