package org.entromatch.forward.internal.prior;

import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.exception.MathIllegalArgumentException;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.entromatch.common.InputException;

/**
 * One parameter's prior, normalised after truncation, with the map to its unconstrained coordinate.
 *
 * <p>Three scales occur: {@code x} as written; the prior's own scale {@code y}, which is {@code log x} for lognormal
 * and loguniform priors and otherwise {@code x}; and {@code u}, which ranges over all real numbers. For an untruncated
 * prior on the positive numbers, {@code u = log x}.
 */
public final class ParameterPrior {
    private static final double INFINITY = Double.POSITIVE_INFINITY;
    private static final double FURTHEST = 1e12;

    private final Distribution distribution;
    private final boolean logScale;
    private final double lower;
    private final double upper;
    private final Transform transform;
    private final boolean inUpperTail;
    private final double tailAtLower;
    private final double mass;

    /** The logarithm of the unit in which tails and the mass are counted; zero unless they are beyond doubles. */
    private final double logUnit;

    /** Beyond these values of u, rounding puts x on its bound, while the density of u goes on as an exponential. */
    private final double leftEdge;

    private final double rightEdge;
    private final boolean modeIsOnOwnScale;

    private ParameterPrior(Prior prior) {
        List<Double> arguments = prior.arguments();
        double first = arguments.get(0);
        double last = arguments.get(arguments.size() - 1);
        logScale = prior.isLogScale();
        distribution = switch (prior.kind()) {
            case NORMAL, LOGNORMAL -> new Distribution.Normal(first, last);
            case LAPLACE, LOGLAPLACE -> new Distribution.Laplace(first, last);
            case RAYLEIGH -> new Distribution.Rayleigh(first);
            case HALFNORMAL -> new Distribution.Normal(0, first);
            case UNIFORM, LOGUNIFORM -> new Distribution.Uniform(ownScale(first), ownScale(last));
            case EXPONENTIAL -> new Distribution.GammaShaped(1, first);
            case GAMMA -> new Distribution.GammaShaped(first, last);
            case BETA -> new Distribution.BetaShaped(first, last);
            case LKJ -> new Distribution.OfCorrelation(new Distribution.BetaShaped(first, first));
            case STUDENT_T -> new Distribution.StudentT(first, arguments.get(1), last);
        };
        lower = prior.lowest();
        upper = prior.highest();
        double centre = prior.kind() == Prior.Kind.STUDENT_T ? arguments.get(1) : first;
        transform = Transform.onto(ownScale(lower), ownScale(upper), logScale ? 0 : centre, logScale ? 1 : last);
        inUpperTail = distribution.below(ownScale(lower)) > 0.5;
        double nearest =
                inUpperTail ? distribution.logTail(ownScale(lower), 1) : distribution.logTail(ownScale(upper), -1);
        logUnit = nearest < -600 && Double.isFinite(nearest) ? nearest : 0;
        leftEdge = !logScale && lower == 0 ? -600 : -INFINITY;
        rightEdge = prior.kind() == Prior.Kind.BETA && upper == 1 ? 25 : INFINITY;
        modeIsOnOwnScale = !logScale || !prior.linearObjective();
        tailAtLower = tail(ownScale(lower));
        mass = lower < upper ? tail(ownScale(upper)) - tailAtLower : 0;
    }

    public static ParameterPrior of(String parameter, Prior written) {
        var prior = new ParameterPrior(written);
        if (!(prior.mass > 0)) {
            throw new InputException("the prior of '" + parameter + "' has no mass within its bounds");
        }
        return prior;
    }

    /** For arguments that are estimated, and may be anything; empty where they make no distribution. */
    public static Optional<ParameterPrior> ifValid(Prior written) {
        try {
            return written.fault().isPresent()
                    ? Optional.empty()
                    : Optional.of(new ParameterPrior(written)).filter(prior -> prior.mass > 0);
        } catch (MathIllegalArgumentException | MathIllegalStateException beyondDoubles) {
            return Optional.empty();
        }
    }

    /** The median after truncation; NaN where the truncation lies too far out in a tail to tell. */
    public static double median(Prior written) {
        try {
            var prior = new ParameterPrior(written);
            double middle = prior.distribution.median(prior.ownScale(prior.lower), prior.ownScale(prior.upper));
            if (!Double.isNaN(middle)) {
                return prior.logScale ? Math.exp(middle) : middle;
            }
            return prior.mass > 0 ? prior.quantile(0.5) : Double.NaN;
        } catch (MathIllegalArgumentException | MathIllegalStateException beyondDoubles) {
            return Double.NaN;
        }
    }

    public double lower() {
        return lower;
    }

    public double upper() {
        return upper;
    }

    /** Whether the prior is stated for the parameter's logarithm. */
    public boolean isLogScale() {
        return logScale;
    }

    /** The log density of the parameter as written. */
    public double logDensity(double x) {
        if (!(x >= lower && x <= upper) || (logScale && x == 0)) {
            return -INFINITY;
        }
        double y = ownScale(x);
        return distribution.logDensity(y) - Math.log(mass) - logUnit - (logScale ? y : 0);
    }

    public double cdf(double x) {
        return x <= lower ? 0 : x >= upper ? 1 : (tail(ownScale(x)) - tailAtLower) / mass;
    }

    public double quantile(double probability) {
        return constrain(unconstrainedQuantile(probability));
    }

    public double draw(RandomGenerator random) {
        return quantile(random.nextDouble());
    }

    public double constrain(double u) {
        double y = transform.constrain(u);
        return logScale ? Math.max(lower, Math.min(upper, Math.exp(y))) : y;
    }

    /** Infinite on a bound, and NaN beyond it. */
    public double unconstrain(double x) {
        return transform.unconstrain(ownScale(x));
    }

    /** {@code dx/du}. */
    public double stretch(double u) {
        return Math.exp(transform.logJacobian(u) + (logScale ? transform.constrain(u) : 0));
    }

    /** The log density at {@code u}: that of {@code u} itself with the Jacobian, and that of {@code y} without. */
    public double logDensityAt(double u, boolean jacobian) {
        double within = withinEdges(u);
        if (within != u && !Double.isNaN(u)) {
            return logDensityAt(within, jacobian) + slopeAt(within, jacobian) * (u - within);
        }
        double y = transform.constrain(u);
        return distribution.logDensity(y)
                - Math.log(mass)
                - logUnit
                + (jacobian ? transform.logJacobian(u) : modeIsOnOwnScale ? 0 : -y);
    }

    /** The derivative of {@link #logDensityAt}. */
    public double slopeAt(double u, boolean jacobian) {
        double within = withinEdges(u);
        return (distribution.slope(transform.constrain(within)) - (jacobian || modeIsOnOwnScale ? 0 : 1))
                        * Math.exp(transform.logJacobian(within))
                + (jacobian ? transform.logJacobianSlope(within) : 0);
    }

    private double withinEdges(double u) {
        return Math.max(leftEdge, Math.min(rightEdge, u));
    }

    private double cdfAt(double u) {
        double within = withinEdges(u);
        double below = cdf(constrain(within));
        if (within == u) {
            return below;
        }
        double kept = Math.exp(slopeAt(within, true) * (u - within));
        return u < within ? below * kept : 1 - (1 - below) * kept;
    }

    /** By a root search, which serves every family and truncation alike. */
    public double unconstrainedQuantile(double probability) {
        UnivariateFunction excess = u -> cdfAt(u) - probability;
        double reach = 1;
        while (excess.value(-reach) > 0 || excess.value(reach) < 0) {
            if (reach > FURTHEST) {
                return excess.value(reach) < 0 ? reach : -reach;
            }
            reach *= 2;
        }
        return new BrentSolver(1e-15, 1e-17, 0).solve(Integer.MAX_VALUE, excess, -reach, reach);
    }

    private double ownScale(double x) {
        return logScale ? Math.log(x) : x;
    }

    /** The distribution function up to a constant, from whichever tail is the more precise. */
    private double tail(double y) {
        if (logUnit != 0) {
            return inUpperTail
                    ? -Math.exp(distribution.logTail(y, 1) - logUnit)
                    : Math.exp(distribution.logTail(y, -1) - logUnit);
        }
        return inUpperTail ? -distribution.above(y) : distribution.below(y);
    }
}
