package org.entromatch.forward.internal.network;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.LaplaceDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.RealDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.distribution.WeibullDistribution;
import org.apache.commons.math3.exception.MathIllegalArgumentException;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.entromatch.common.internal.Limits;
import org.entromatch.common.internal.Numbers;

/** What a reader must know about a prior: its arguments' names, whether they make sense, its support and median. */
public final class PriorShapes {
    private static final Set<String> POSITIVE = Set.of("sd", "sigma", "rate", "shape", "a", "b", "nu", "scale");
    private static final Set<String> SHAPES = Set.of("shape", "a", "b", "nu");
    private static final double ACCURACY = 1e-300;

    private PriorShapes() {}

    public static List<String> argumentNames(Prior.Kind kind) {
        return switch (kind) {
            case NORMAL -> List.of("m", "sd");
            case LOGNORMAL -> List.of("mu", "sigma");
            case UNIFORM, LOGUNIFORM -> List.of("lo", "hi");
            case HALFNORMAL -> List.of("sd");
            case EXPONENTIAL -> List.of("rate");
            case GAMMA -> List.of("shape", "rate");
            case BETA -> List.of("a", "b");
            case STUDENT_T -> List.of("nu", "m", "sd");
            case LAPLACE -> List.of("m", "scale");
            case LOGLAPLACE -> List.of("mu", "scale");
            case RAYLEIGH -> List.of("scale");
        };
    }

    /** What is wrong with the arguments or the truncation, if anything. */
    public static Optional<String> fault(Prior prior) {
        List<String> names = argumentNames(prior.kind());
        List<Double> values = prior.arguments();
        for (int i = 0; i < names.size(); i++) {
            boolean positive = POSITIVE.contains(names.get(i)) || prior.kind() == Prior.Kind.LOGUNIFORM;
            if (!Double.isFinite(values.get(i)) || (positive && values.get(i) <= 0)) {
                return Optional.of("the prior's " + names.get(i) + " must be " + (positive ? "positive" : "finite")
                        + ", but is " + Numbers.exact(values.get(i)) + ".");
            }
            if (SHAPES.contains(names.get(i)) && values.get(i) > Limits.PRIOR_SHAPE) {
                return Optional.of("the prior's " + names.get(i) + " is above the limit of " + Limits.PRIOR_SHAPE
                        + ". Use a normal prior.");
            }
        }
        if (names.get(0).equals("lo") && values.get(0) >= values.get(1)) {
            return Optional.of("the prior's lo must be below its hi.");
        }
        return lowest(prior) < highest(prior)
                ? Optional.empty()
                : Optional.of("the truncation leaves nothing of the prior.");
    }

    public static double lowest(Prior prior) {
        return Math.max(
                prior.lower(),
                switch (prior.kind()) {
                    case NORMAL, STUDENT_T, LAPLACE -> Double.NEGATIVE_INFINITY;
                    case UNIFORM, LOGUNIFORM -> prior.arguments().get(0);
                    default -> 0.0;
                });
    }

    public static double highest(Prior prior) {
        return Math.min(
                prior.upper(),
                switch (prior.kind()) {
                    case UNIFORM, LOGUNIFORM -> prior.arguments().get(1);
                    case BETA -> 1.0;
                    default -> Double.POSITIVE_INFINITY;
                });
    }

    public static boolean allows(Prior prior, double value) {
        return value >= lowest(prior)
                && value <= highest(prior)
                && (value > 0 || (prior.kind() != Prior.Kind.LOGNORMAL && prior.kind() != Prior.Kind.LOGLAPLACE));
    }

    /** The median after truncation; NaN where the truncation lies too far out in a tail to tell. */
    public static double median(Prior prior) {
        double a = prior.arguments().get(0);
        double b = prior.arguments().get(Math.min(1, prior.arguments().size() - 1));
        double low = lowest(prior);
        double high = highest(prior);
        return switch (prior.kind()) {
            case UNIFORM -> low / 2 + high / 2;
            case LOGUNIFORM -> Math.sqrt(low) * Math.sqrt(high);
            case NORMAL -> median(new NormalDistribution(null, 0, 1), a, b, low, high);
            case LOGNORMAL -> Math.exp(median(new NormalDistribution(null, 0, 1), a, b, Math.log(low), Math.log(high)));
            case LAPLACE -> median(new LaplaceDistribution(null, 0, 1), a, b, low, high);
            case LOGLAPLACE ->
                Math.exp(median(new LaplaceDistribution(null, 0, 1), a, b, Math.log(low), Math.log(high)));
            case RAYLEIGH -> median(new WeibullDistribution(null, 2, Math.sqrt(2)), 0, a, low, high);
            case HALFNORMAL -> median(new NormalDistribution(null, 0, 1), 0, a, low, high);
            case EXPONENTIAL -> low - Math.log((1 + Math.exp(-a * (high - low))) / 2) / a;
            case GAMMA -> median(new GammaDistribution(null, a, 1, ACCURACY), 0, 1 / b, low, high);
            case BETA -> median(new BetaDistribution(null, a, b, ACCURACY), 0, 1, low, high);
            case STUDENT_T ->
                median(
                        new TDistribution(null, a, ACCURACY),
                        b,
                        prior.arguments().get(2),
                        low,
                        high);
        };
    }

    private static double median(RealDistribution standard, double location, double scale, double low, double high) {
        try {
            double below = Double.isInfinite(low) ? 0 : standard.cumulativeProbability((low - location) / scale);
            double upTo = Double.isInfinite(high) ? 1 : standard.cumulativeProbability((high - location) / scale);
            return !(upTo - below >= 1e-12)
                    ? Double.NaN
                    : location + scale * standard.inverseCumulativeProbability((below + upTo) / 2);
        } catch (MathIllegalArgumentException | MathIllegalStateException beyondDoubles) {
            return Double.NaN;
        }
    }
}
