package org.entromatch.forward.internal.observation;

import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.special.Gamma;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Op;

/** {@code gamma(shape, rate)}. */
record GammaFamily() implements ObservationModel {
    @Override
    public String name() {
        return "gamma";
    }

    @Override
    public List<Argument> arguments() {
        return List.of(new Argument("shape", "a shape"), new Argument("rate", "a rate"));
    }

    @Override
    public boolean allows(double[] arguments) {
        return arguments[0] >= 0 && arguments[1] > 0;
    }

    @Override
    public Expr mean(List<Expr> arguments) {
        return Exprs.div(arguments.get(0), arguments.get(1));
    }

    @Override
    public double mean(double[] arguments) {
        return arguments[0] / arguments[1];
    }

    @Override
    public Expr variance(List<Expr> arguments) {
        return Exprs.div(mean(arguments), arguments.get(1));
    }

    @Override
    public double variance(double[] arguments) {
        return mean(arguments) / arguments[1];
    }

    @Override
    public double logDensity(double value, double[] arguments) {
        double scaled = arguments[1] * value;
        return value > 0 && arguments[0] > 0
                ? arguments[0] * Math.log(scaled) - scaled - Math.log(value) - Gamma.logGamma(arguments[0])
                : Double.NEGATIVE_INFINITY;
    }

    @Override
    public Optional<Expr> logDensity(Expr value, List<Expr> arguments) {
        Expr scaled = Exprs.mul(arguments.get(1), value);
        return Optional.of(Exprs.sub(
                Exprs.sub(Exprs.mul(arguments.get(0), Exprs.log(scaled)), scaled),
                Exprs.add(Exprs.log(value), Exprs.of(Op.LOG_GAMMA, arguments.get(0)))));
    }

    @Override
    public void score(double value, double[] arguments, double[] derivatives) {
        derivatives[0] = Math.log(arguments[1] * value) - Gamma.digamma(arguments[0]);
        derivatives[1] = arguments[0] / arguments[1] - value;
    }

    /** Where a tail underflows, its leading term takes over. */
    @Override
    public double logCdf(double value, double[] arguments) {
        if (value <= 0 || arguments[0] == 0) {
            return value < 0 || arguments[0] > 0 ? Double.NEGATIVE_INFINITY : 0;
        }
        double direct = Gamma.regularizedGammaP(arguments[0], arguments[1] * value);
        return direct > CountFamily.UNDERFLOW
                ? Math.log(direct)
                : logDensity(value, arguments) + Math.log(value / (arguments[0] - arguments[1] * value));
    }

    @Override
    public double logSurvival(double value, double[] arguments) {
        if (value <= 0 || arguments[0] == 0) {
            return value < 0 || arguments[0] > 0 ? 0 : Double.NEGATIVE_INFINITY;
        }
        double direct = Gamma.regularizedGammaQ(arguments[0], arguments[1] * value);
        return direct > CountFamily.UNDERFLOW
                ? Math.log(direct)
                : logDensity(value, arguments) + Math.log(value / (arguments[1] * value - arguments[0] + 1));
    }

    @Override
    public double sample(double[] arguments, RandomGenerator random) {
        double standard = Variates.gamma(arguments[0], random);
        return arguments[0] == 0 ? 0 : standard / arguments[1];
    }
}
