package org.entromatch.inference.internal.likelihood;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.forward.internal.network.Network;
import org.jspecify.annotations.Nullable;

/**
 * The probability of some data as a function of a model's estimated parameters, in the units as written. What else it
 * can do, it declares, so that no caller needs its class.
 */
public interface Likelihood {
    /** The {@link #cost} above which it {@link #isSlow}. */
    double SLOW = 3e8;

    /** The estimated parameters, in the order of every array here. */
    List<Network.Parameter> parameters();

    /** The log-likelihood with work space of its own, for one thread. A failed solve gives negative infinity. */
    LogDensity newEvaluator();

    /**
     * The log-likelihood, for one-off use.
     *
     * @throws NumericalException with the cause, where it is not finite
     */
    double value(double[] parameters, double @Nullable [] gradientOut);

    boolean hasGradient();

    /** With the next finer numerical settings; itself if it has none. */
    default Likelihood finer() {
        return this;
    }

    /** About how many nanoseconds one value takes, or zero if that is not counted. */
    default double cost() {
        return 0;
    }

    /** Whether each value takes so long that the last digits of a peak are not worth finding. */
    default boolean isSlow() {
        return cost() > SLOW;
    }

    /**
     * From parameters to the terms that sum to the log-likelihood: one for each tracked cell, or each row of other data.
     */
    default Optional<UnaryOperator<double[]>> pointwise() {
        return Optional.empty();
    }

    default Optional<HiddenStates> hiddenStates() {
        return Optional.empty();
    }

    default Optional<PopulationMoments> populationMoments() {
        return Optional.empty();
    }

    /** What the model's form says against this likelihood or its gradient. */
    default List<String> warnings() {
        return List.of();
    }
}
