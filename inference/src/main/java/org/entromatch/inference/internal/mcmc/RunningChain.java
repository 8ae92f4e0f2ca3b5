package org.entromatch.inference.internal.mcmc;

import java.util.List;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Vectors;
import org.entromatch.common.internal.store.CountedRandom;
import org.entromatch.common.internal.store.Store;
import org.entromatch.common.internal.store.Tape;
import org.entromatch.inference.internal.density.Counted;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.LogDensity;
import org.entromatch.inference.internal.density.Point;
import org.entromatch.inference.internal.work.Work;

/**
 * A running chain: its own density, random stream and current point. Its steps are saved, and replayed if they were.
 */
final class RunningChain {
    private static final double DISPERSION = 2;
    private static final int MAX_RETREATS = 30;

    /** With the state of the random stream after it, and the gradients that it took. */
    private record Step(TransitionKernel.Transition transition, long numbers, long gradients) {}

    private final TransitionKernel kernel;
    private final Counted density;
    private final CountedRandom random;
    private final Store store;
    private Tape tape;
    private long replayedGradients;
    private Point here;

    /** Starts wider than the approximation, and retreats towards its mean where that is far too unlikely. */
    RunningChain(
            TransitionKernel kernel, LogDensity target, Gaussian approximation, RandomGenerator stream, Store store) {
        this.kernel = kernel;
        this.density = new Counted(target);
        this.random = new CountedRandom(stream);
        this.store = store;
        tape = store.in("steps").tape();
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

    /** The place in a store of the chain with an index. */
    static Store storeOf(Work work, int index) {
        return work.store().in("chains").in(index);
    }

    /** Lets every chain take some steps, here or on a cluster. */
    static <T> List<T> each(List<RunningChain> walkers, Work work, IntFunction<T> steps) {
        return work.store().in("chains").spread(walkers.size(), work.runner(), index -> {
            T result = steps.apply(index);
            walkers.get(index).tape.save();
            return result;
        });
    }

    TransitionKernel.Transition step(TransitionKernel.Tuning tuning) {
        Step step = tape.next(Step.class);
        if (step == null) {
            long before = density.gradients();
            step = new Step(kernel.step(density, here, tuning, random), random.count(), density.gradients() - before);
            tape.add(step);
        } else {
            random.windTo(step.numbers);
            replayedGradients += step.gradients;
        }
        here = step.transition.point();
        return step.transition;
    }

    /**
     * Saves the next steps apart from those of a run that wanted another number of draws, and did not turn off here.
     */
    void branch(String name) {
        tape = store.in(name).tape();
    }

    long gradients() {
        return density.gradients() + replayedGradients;
    }

    private Point evaluate(double[] position) {
        return kernel.usesGradients() ? Point.withGradient(density, position) : Point.valueOnly(density, position);
    }
}
