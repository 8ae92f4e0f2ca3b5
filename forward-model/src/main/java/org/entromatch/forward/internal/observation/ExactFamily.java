package org.entromatch.forward.internal.observation;

import java.util.List;
import java.util.random.RandomGenerator;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;

/** No scatter at all: a Gaussian of zero width. */
record ExactFamily() implements ObservationModel {
    @Override
    public String name() {
        return "exact";
    }

    @Override
    public List<Argument> arguments() {
        return List.of(Argument.real("value"));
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
        return Exprs.ZERO;
    }

    @Override
    public double variance(double[] arguments) {
        return 0;
    }

    @Override
    public double logDensity(double value, double[] arguments) {
        return value == arguments[0] ? 0 : Double.NEGATIVE_INFINITY;
    }

    @Override
    public double logCdf(double value, double[] arguments) {
        return value >= arguments[0] ? 0 : Double.NEGATIVE_INFINITY;
    }

    @Override
    public double sample(double[] arguments, RandomGenerator random) {
        return arguments[0];
    }

    @Override
    public boolean isGaussian() {
        return true;
    }

    @Override
    public void score(double value, double[] arguments, double[] derivatives) {
        derivatives[0] = 0;
    }

    @Override
    public double logSurvival(double value, double[] arguments) {
        return value < arguments[0] ? 0 : Double.NEGATIVE_INFINITY;
    }
}
