package org.entromatch.forward.internal.observation;

import static org.entromatch.forward.internal.expression.Exprs.abs;
import static org.entromatch.forward.internal.expression.Exprs.log;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.recip;
import static org.entromatch.forward.internal.expression.Exprs.square;
import static org.entromatch.forward.internal.expression.Exprs.sub;

import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.special.Erf;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Factors;

/** {@code normal(m, sd)}. */
record NormalFamily() implements ObservationModel {
    @Override
    public String name() {
        return "normal";
    }

    @Override
    public List<Argument> arguments() {
        return List.of(Argument.real("m"), Argument.SD);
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
        return Factors.withoutPairedRoots(arguments.get(1), arguments.get(1));
    }

    @Override
    public double variance(double[] arguments) {
        return arguments[1] * arguments[1];
    }

    @Override
    public double logDensity(double value, double[] arguments) {
        double z = (value - arguments[0]) / arguments[1];
        return -0.5 * z * z - Math.log(Math.abs(arguments[1]) * Math.sqrt(2 * Math.PI));
    }

    @Override
    public Optional<Expr> logDensity(Expr value, List<Expr> arguments) {
        Expr z = mul(sub(value, arguments.get(0)), recip(arguments.get(1)));
        return Optional.of(sub(mul(-0.5, square(z)), log(mul(Math.sqrt(2 * Math.PI), abs(arguments.get(1))))));
    }

    @Override
    public double logCdf(double value, double[] arguments) {
        double z = (value - arguments[0]) / Math.abs(arguments[1]);
        // Far out the probability underflows, and Mills' ratio takes over.
        return z > -35
                ? Math.log(0.5 * Erf.erfc(-z / Math.sqrt(2)))
                : -0.5 * z * z - Math.log(-z * Math.sqrt(2 * Math.PI)) + Math.log1p((3 / (z * z) - 1) / (z * z));
    }

    @Override
    public double sample(double[] arguments, RandomGenerator random) {
        return arguments[0] + arguments[1] * random.nextGaussian();
    }

    @Override
    public boolean isGaussian() {
        return true;
    }

    @Override
    public void score(double value, double[] arguments, double[] derivatives) {
        double z = (value - arguments[0]) / arguments[1];
        derivatives[0] = z / arguments[1];
        derivatives[1] = (z * z - 1) / arguments[1];
    }

    @Override
    public double logSurvival(double value, double[] arguments) {
        return logCdf(2 * arguments[0] - value, arguments);
    }
}
