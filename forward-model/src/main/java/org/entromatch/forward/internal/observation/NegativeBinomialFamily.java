package org.entromatch.forward.internal.observation;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.div;
import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.less;
import static org.entromatch.forward.internal.expression.Exprs.log;
import static org.entromatch.forward.internal.expression.Exprs.max;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.square;
import static org.entromatch.forward.internal.expression.Exprs.sub;

import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Op;

/**
 * {@code negbinomial(mean, size)}: a Poisson count whose own mean is gamma distributed. A negative mean counts as zero.
 */
record NegativeBinomialFamily() implements CountFamily {
    @Override
    public String name() {
        return "negbinomial";
    }

    @Override
    public List<Argument> arguments() {
        return List.of(new Argument("mean", "a count's mean"), new Argument("size", "a size"));
    }

    @Override
    public Expr mean(List<Expr> arguments) {
        return arguments.get(0);
    }

    @Override
    public double mean(double[] arguments) {
        return Math.max(0, arguments[0]);
    }

    @Override
    public Expr variance(List<Expr> arguments) {
        return add(arguments.get(0), div(square(arguments.get(0)), arguments.get(1)));
    }

    @Override
    public double variance(double[] arguments) {
        return mean(arguments) * (1 + mean(arguments) / arguments[1]);
    }

    @Override
    public double logDensity(double value, double[] arguments) {
        double mean = mean(arguments);
        double size = arguments[1];
        if (!CountFamily.isPossible(value)) {
            return Double.NEGATIVE_INFINITY;
        }
        double ofZero = -size * Math.log1p(mean / size);
        // The beta function keeps its digits where the size is huge, and the gamma functions would cancel.
        return value == 0
                ? ofZero
                : ofZero - value * Math.log1p(size / mean) - Math.log(value) - Beta.logBeta(value, size);
    }

    /** With a huge size the gamma functions cancel, so that is left to the other form. */
    @Override
    public Optional<Expr> logDensity(Expr value, List<Expr> arguments) {
        Expr mean = max(arguments.get(0), Exprs.ZERO);
        Expr size = arguments.get(1);
        Expr ways = sub(Exprs.of(Op.LOG_GAMMA, add(value, size)), Exprs.of(Op.LOG_GAMMA, size));
        Expr fixed = ifElse(less(size, constant(1e6)), add(ways, mul(size, log(size))), constant(Double.NaN));
        Expr ofMean =
                sub(ifElse(value, mul(value, log(mean)), Exprs.ZERO), mul(add(value, size), log(add(mean, size))));
        return CountFamily.ofCount(value, add(fixed, ofMean));
    }

    @Override
    public void score(double value, double[] arguments, double[] derivatives) {
        double mean = mean(arguments);
        double size = arguments[1];
        derivatives[0] = arguments[0] < 0 ? 0 : CountFamily.over(value, mean) - (value + size) / (mean + size);
        derivatives[1] = Gamma.digamma(value + size)
                - Gamma.digamma(size)
                - Math.log1p(mean / size)
                + (mean - value) / (mean + size);
    }

    @Override
    public double atMost(double count, double[] arguments) {
        return Beta.regularizedBeta(arguments[1] / (arguments[1] + mean(arguments)), arguments[1], count + 1);
    }

    @Override
    public double above(double count, double[] arguments) {
        return Beta.regularizedBeta(mean(arguments) / (arguments[1] + mean(arguments)), count + 1, arguments[1]);
    }

    @Override
    public double sample(double[] arguments, RandomGenerator random) {
        return Variates.poisson(mean(arguments) / arguments[1] * Variates.gamma(arguments[1], random), random);
    }
}
