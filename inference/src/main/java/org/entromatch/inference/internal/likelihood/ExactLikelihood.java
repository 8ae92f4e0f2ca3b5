package org.entromatch.inference.internal.likelihood;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.TooExpensive;
import org.entromatch.common.internal.Vectors;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.network.Network;
import org.jspecify.annotations.Nullable;

/**
 * A likelihood that goes beyond one Gaussian, at fixed numerical settings: so many particles, states, nodes or
 * components. Its value depends on the parameters alone, so one that is estimated takes its random numbers from them.
 * {@link #value} throws {@link TooExpensive} far from where the settings were chosen.
 */
public abstract class ExactLikelihood implements Likelihood {

    private final Prepared model;

    protected ExactLikelihood(Prepared model) {
        this.model = model;
    }

    public abstract Method method();

    /** The settings in words, as in "240 states". */
    public abstract String settings();

    /**
     * About how many nanoseconds one value takes. It is counted, never timed, so that results depend on the seed alone.
     */
    @Override
    public abstract double cost();

    /** The standard error of an estimate, or how much a computed value moves under finer settings. */
    public abstract double error();

    /** With settings for other points. */
    public abstract ExactLikelihood tunedAt(Anchors anchors);

    /** With the next finer settings. For an estimate that is half the step; its noise is for {@link #replicate}. */
    @Override
    public abstract ExactLikelihood finer();

    /** The same, which gives up sooner at a costly point. It serves a search from far off. */
    public ExactLikelihood impatient() {
        return this;
    }

    /** What a filter sees at each row of a tracked cell, if this method can tell. */
    public Optional<RowFilter> rowFilter() {
        return Optional.empty();
    }

    /** The pointwise terms. */
    public abstract double[] terms(double[] parameters);

    /** Whether the value is a random estimate, which has no gradient. */
    public final boolean isNoisy() {
        return !hasGradient();
    }

    /** An independent estimate, with this multiple of the work. */
    public ExactLikelihood replicate(long seed, double effort) {
        return this;
    }

    /** An unbiased estimate to draw from, for a method whose computed value finds the peaks but converges too slowly to refine. */
    public Optional<ExactLikelihood> unbiased() {
        return Optional.empty();
    }

    /** The reverse: for such an estimate, the computed value. */
    public Optional<ExactLikelihood> computed() {
        return Optional.empty();
    }

    /** The same settings on other data, for a method whose error refining does not remove, and which must be held against
     * simulation.
     */
    public Optional<Function<TimeCourses, Likelihood>> approximation() {
        return Optional.empty();
    }

    /**
     * Paths given a tracked cell's data, if this method can give them.
     *
     * @param readouts functions of the state, from {@link Prepared#network}
     */
    public Optional<ConditionedPaths> paths(List<Expr> readouts) {
        return Optional.empty();
    }

    @Override
    public final List<Network.Parameter> parameters() {
        return model.network().estimated();
    }

    @Override
    public final Optional<UnaryOperator<double[]>> pointwise() {
        return Optional.of(this::terms);
    }

    @Override
    public final LogDensity newEvaluator() {
        return evaluator(this);
    }

    /** For a likelihood that needs no work space between calls. */
    static LogDensity evaluator(Likelihood likelihood) {
        return LogDensity.of(
                likelihood.parameters().size(),
                (position, gradientOut) -> {
                    try {
                        return likelihood.value(position, gradientOut);
                    } catch (NumericalException | TooExpensive rejected) {
                        return Double.NEGATIVE_INFINITY;
                    }
                },
                factor -> {});
    }

    /** The value, if it and the gradient are finite. */
    protected static double finite(double value, double @Nullable [] gradient, String cause) {
        if (!Double.isFinite(value)) {
            throw new NumericalException(
                    "the log-likelihood is " + Numbers.exact(value) + " at these parameters: " + cause);
        }
        if (gradient != null && !Double.isFinite(Vectors.largestMagnitude(gradient))) {
            throw new NumericalException("the gradient is not finite at these parameters");
        }
        return value;
    }
}
