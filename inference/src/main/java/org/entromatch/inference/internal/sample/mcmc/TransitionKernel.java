package org.entromatch.inference.internal.sample.mcmc;

import java.util.random.RandomGenerator;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.Point;

/** One step of a Markov chain. A kernel holds no state and does no tuning. */
public interface TransitionKernel {
    record Tuning(Gaussian metric, double stepSize) {}

    record Transition(Point point, Statistics statistics) {}

    Transition step(LogDensity density, Point from, Tuning tuning, RandomGenerator random);

    boolean usesGradients();

    /** A good step size for a Gaussian whose covariance is the metric. */
    double firstStepSize(int dimension);

    double targetAcceptance();
}
