package org.entromatch.forward.internal.observation;

import static org.entromatch.forward.internal.expression.Exprs.abs;
import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.div;
import static org.entromatch.forward.internal.expression.Exprs.log;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.neg;
import static org.entromatch.forward.internal.expression.Exprs.sqrt;
import static org.entromatch.forward.internal.expression.Exprs.square;

import java.util.List;
import java.util.random.RandomGenerator;
import org.entromatch.forward.internal.expression.Expr;

/** Laplace noise about {@code m}, with the density {@code exp(-|y - m|/scale) / (2 scale)}. */
record LaplaceFamily() implements ObservationModel {
    @Override
    public String name() {
        return "laplace";
    }

    @Override
    public List<Argument> arguments() {
        return List.of(Argument.real("m"), new Argument("scale", "a scale"));
    }

    @Override
    public Expr mean(List<Expr> arguments) {
        return arguments.get(0);
    }

    @Override
    public double mean(double[] arguments) {
        return arguments[0];
    }

    @Override
    public Expr variance(List<Expr> arguments) {
        return mul(2, square(arguments.get(1)));
    }

    @Override
    public double variance(double[] arguments) {
        return 2 * arguments[1] * arguments[1];
    }

    @Override
    public double logDensity(double value, double[] arguments) {
        return -Math.abs(value - arguments[0]) / arguments[1] - Math.log(2 * arguments[1]);
    }

    @Override
    public double logCdf(double value, double[] arguments) {
        double z = (value - arguments[0]) / arguments[1];
        return z < 0 ? z - Math.log(2) : Math.log1p(-0.5 * Math.exp(-z));
    }

    @Override
    public double sample(double[] arguments, RandomGenerator random) {
        return arguments[0] + (random.nextBoolean() ? 1 : -1) * arguments[1] * random.nextExponential();
    }

    @Override
    public Expr matchedLogDensity(Expr residual, Expr variance) {
        return neg(add(mul(0.5, log(mul(2, variance))), div(abs(residual), sqrt(mul(0.5, variance)))));
    }

    @Override
    public void score(double value, double[] arguments, double[] derivatives) {
        double z = (value - arguments[0]) / arguments[1];
        derivatives[0] = Math.signum(z) / arguments[1];
        derivatives[1] = (Math.abs(z) - 1) / arguments[1];
    }

    @Override
    public double logSurvival(double value, double[] arguments) {
        return logCdf(2 * arguments[0] - value, arguments);
    }
}
