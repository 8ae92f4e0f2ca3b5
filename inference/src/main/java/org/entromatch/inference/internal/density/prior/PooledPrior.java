package org.entromatch.inference.internal.density.prior;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.expression.Differentiator;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.prior.ParameterPrior;
import org.entromatch.forward.internal.prior.Prior;

/**
 * A prior whose arguments are estimated, in a coordinate that has no funnel.
 *
 * <p>Let w be the parameter's usual unconstrained coordinate. Given the arguments, the prior is about {@code N(c, σ²)}
 * in w, and the data add a term {@code h w - p w²/2}. The coordinate u is w's standard score under the product of the
 * two. With weak data that is the non-centred form, and with strong data the centred one (Papaspiliopoulos, Roberts and
 * Sköld 2007). Any h and p give the same posterior.
 *
 * @param usual the prior at the model's own values, which defines w
 * @param parents the estimated parameters in the arguments, by index
 * @param slopes by argument and parent
 * @param precision p, or NaN to make u the same as w
 */
record PooledPrior(
        Prior written,
        ParameterPrior usual,
        int[] parents,
        List<ToDoubleFunction<double[]>> arguments,
        List<List<ToDoubleFunction<double[]>>> slopes,
        double pull,
        double precision) {
    private static final double STEP = 1e-5;
    private static final double[] IMPOSSIBLE = {Double.NaN, Double.NEGATIVE_INFINITY};

    static final int VALUE = 0;
    static final int LOG_DENSITY = 1;

    static PooledPrior of(Prior written, ParameterPrior usual, List<Expr> estimated) {
        var differentiator = new Differentiator();
        List<Expr> used = written.formulas().stream()
                .flatMap(formula -> Graphs.symbols(formula).stream())
                .distinct()
                .toList();
        return new PooledPrior(
                written,
                usual,
                used.stream().mapToInt(estimated::indexOf).toArray(),
                written.formulas().stream()
                        .map(formula -> Graphs.interpreted(formula, estimated))
                        .toList(),
                written.formulas().stream()
                        .map(formula -> used.stream()
                                .map(parent ->
                                        Graphs.interpreted(differentiator.derivative(formula, parent), estimated))
                                .toList())
                        .toList(),
                0,
                0);
    }

    PooledPrior given(double otherPull, double otherPrecision) {
        return new PooledPrior(written, usual, parents, arguments, slopes, otherPull, otherPrecision);
    }

    /** The prior at these values of the parents. */
    Optional<ParameterPrior> conditional(double[] parameters) {
        return withArguments(argumentsAt(parameters));
    }

    /** The parameter's {@link #VALUE}, and the {@link #LOG_DENSITY} of u. */
    double[] at(double u, double[] parameters) {
        return map(u, argumentsAt(parameters));
    }

    double unconstrain(double value, double[] parameters) {
        double[] given = argumentsAt(parameters);
        if (followsBounds()) {
            return withArguments(given).map(prior -> prior.unconstrain(value)).orElse(Double.NaN);
        }
        double[] frame = frame(given);
        return (usual.unconstrain(value) - frame[0]) / frame[1];
    }

    /**
     * The derivatives of what {@link #at} gives: first by u, then by each parent. The map is smooth and cheap, and a
     * truncated prior's mass has no derivative in closed form, so they are central differences.
     */
    double[][] derivatives(double u, double[] parameters) {
        double[] given = argumentsAt(parameters);
        double[][] result = new double[1 + parents.length][2];
        result[0] = difference(map(u + STEP, given), map(u - STEP, given), STEP);
        for (int a = 0; a < given.length; a++) {
            if (written.formulas().get(a).isConstant()) {
                continue;
            }
            double own = given[a];
            double step = STEP
                    * (isBounded()
                            ? given[1] - given[0]
                            : a == location() ? Math.max(given[a + 1], 0.01 * Math.abs(own)) : own);
            step = written.kind() == Prior.Kind.LOGUNIFORM ? Math.min(step, STEP * own) : step;
            given[a] = own + step;
            double[] ahead = map(u, given);
            given[a] = own - step;
            double[] byArgument = difference(ahead, map(u, given), step);
            given[a] = own;
            for (int p = 0; p < parents.length; p++) {
                Vectors.addScaled(result[1 + p], slopes.get(a).get(p).applyAsDouble(parameters), byArgument);
            }
        }
        return result;
    }

    private static double[] difference(double[] ahead, double[] behind, double step) {
        return Vectors.times(0.5 / step, Vectors.plus(ahead, -1, behind));
    }

    private double[] argumentsAt(double[] parameters) {
        return arguments.stream()
                .mapToDouble(argument -> argument.applyAsDouble(parameters))
                .toArray();
    }

    private Optional<ParameterPrior> withArguments(double[] given) {
        return ParameterPrior.ifValid(
                new Prior(written.kind(), Arrays.stream(given).boxed().toList(), written.lower(), written.upper()));
    }

    private double[] map(double u, double[] given) {
        ParameterPrior prior = withArguments(given).orElse(null);
        if (prior == null) {
            return IMPOSSIBLE;
        }
        if (followsBounds()) {
            return new double[] {prior.constrain(u), prior.logDensityAt(u, true)};
        }
        double[] frame = frame(given);
        double w = frame[0] + frame[1] * u;
        double value = usual.constrain(w);
        return new double[] {value, prior.logDensity(value) + Math.log(frame[1] * usual.stretch(w))};
    }

    private boolean isBounded() {
        return written.kind() == Prior.Kind.UNIFORM || written.kind() == Prior.Kind.LOGUNIFORM;
    }

    /** Between bounds that move, u is the logit of the parameter's place. */
    private boolean followsBounds() {
        return isBounded() && !Double.isNaN(precision);
    }

    /** The argument that is a location, with its scale after it; or -1. */
    private int location() {
        return switch (written.kind()) {
            case NORMAL, LOGNORMAL, LAPLACE, LOGLAPLACE -> 0;
            case STUDENT_T -> 1;
            default -> -1;
        };
    }

    /** The mean and sd of w, given the arguments and the data. */
    private double[] frame(double[] given) {
        if (Double.isNaN(precision)) {
            return new double[] {0, 1};
        }
        double[] prior = location() >= 0 ? aboutLocation(given[location()], given[location() + 1]) : ofShape(given);
        double own = 1 / (prior[1] * prior[1]);
        return new double[] {(own * prior[0] + pull) / (own + precision), 1 / Math.sqrt(own + precision)};
    }

    private double[] ofShape(double[] given) {
        if (Double.isFinite(written.upper()) || written.lower() > 0) {
            return new double[] {0, 1};
        }
        return switch (written.kind()) {
            case GAMMA -> new double[] {Math.log(given[0] / given[1]), 1 / Math.sqrt(given[0])};
            case BETA -> new double[] {Math.log(given[0] / given[1]), Math.sqrt(1 / given[0] + 1 / given[1])};
            case EXPONENTIAL -> new double[] {-Math.log(given[0]), 1};
            default -> new double[] {Math.log(given[0]), 1};
        };
    }

    private double[] aboutLocation(double location, double scale) {
        DoubleUnaryOperator own = usual.isLogScale() ? Math::log : DoubleUnaryOperator.identity();
        double low = own.applyAsDouble(usual.lower());
        double high = own.applyAsDouble(usual.upper());
        double above = gap(location - low, scale);
        double below = gap(high - location, scale);
        double peak = Double.isInfinite(low)
                ? (Double.isInfinite(high) ? location : high - below)
                : Double.isInfinite(high) ? low + above : low + (high - low) * above / (above + below);
        double value = usual.isLogScale() ? Math.exp(peak) : peak;
        double w = usual.unconstrain(value);
        double stretch = usual.stretch(w) / (usual.isLogScale() ? value : 1);
        return new double[] {
            w, scale / (Double.isInfinite(low) && Double.isInfinite(high) ? stretch : Math.hypot(stretch, scale))
        };
    }

    /** How far from a bound a Gaussian that is cut there peaks, as a density of the distance's logarithm. */
    private static double gap(double distance, double scale) {
        double root = Math.hypot(distance, 2 * scale);
        return distance > 0 ? (distance + root) / 2 : 2 * scale * scale / (root - distance);
    }
}
