package org.entromatch.forward.internal.observation;

import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.log;
import static org.entromatch.forward.internal.expression.Exprs.max;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.sub;

import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.special.Gamma;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;

/** {@code poisson(mean)}. A negative mean counts as zero. */
record PoissonFamily() implements CountFamily {
    @Override
    public String name() {
        return "poisson";
    }

    @Override
    public List<Argument> arguments() {
        return List.of(new Argument("mean", "a Poisson mean"));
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
        return arguments.get(0);
    }

    @Override
    public double variance(double[] arguments) {
        return mean(arguments);
    }

    @Override
    public double logDensity(double value, double[] arguments) {
        double mean = mean(arguments);
        if (!CountFamily.isPossible(value)) {
            return Double.NEGATIVE_INFINITY;
        }
        return value == 0 ? -mean : value * Math.log(mean) - mean - Gamma.logGamma(value + 1);
    }

    @Override
    public Optional<Expr> logDensity(Expr value, List<Expr> arguments) {
        Expr mean = max(arguments.get(0), Exprs.ZERO);
        return CountFamily.ofCount(value, sub(ifElse(value, mul(value, log(mean)), Exprs.ZERO), mean));
    }

    @Override
    public void score(double value, double[] arguments, double[] derivatives) {
        derivatives[0] = arguments[0] < 0 ? 0 : CountFamily.over(value, arguments[0]) - 1;
    }

    @Override
    public double atMost(double count, double[] arguments) {
        return mean(arguments) == 0 ? 1 : Gamma.regularizedGammaQ(count + 1, mean(arguments));
    }

    @Override
    public double above(double count, double[] arguments) {
        return Gamma.regularizedGammaP(count + 1, mean(arguments));
    }

    @Override
    public double sample(double[] arguments, RandomGenerator random) {
        return Variates.poisson(arguments[0], random);
    }
}
