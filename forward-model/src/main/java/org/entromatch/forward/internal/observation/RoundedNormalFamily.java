package org.entromatch.forward.internal.observation;

import static org.entromatch.forward.internal.expression.Exprs.abs;
import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.and;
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
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Op;

/** {@code rounded_normal(m, sd)}: a normal value rounded to a whole number, with all below zero counted as zero. */
record RoundedNormalFamily() implements ObservationModel {
    /** The series of a count's probability has so many terms, and holds for an sd from one on, out to this many variances. */
    private static final int TERMS = 7;

    private static final double REACH = 4;

    @Override
    public String name() {
        return "rounded_normal";
    }

    @Override
    public List<Argument> arguments() {
        return ObservationModels.NORMAL.arguments();
    }

    @Override
    public boolean isCount() {
        return true;
    }

    /** The moments leave out what the floor at zero does within a few sds of it. */
    @Override
    public Expr mean(List<Expr> arguments) {
        return max(arguments.get(0), Exprs.ZERO);
    }

    @Override
    public double mean(double[] arguments) {
        return Math.max(arguments[0], 0);
    }

    @Override
    public Expr variance(List<Expr> arguments) {
        return add(ObservationModels.NORMAL.variance(arguments), constant(1 / 12.0));
    }

    @Override
    public double variance(double[] arguments) {
        return arguments[1] * arguments[1] + 1 / 12.0;
    }

    @Override
    public double logDensity(double value, double[] arguments) {
        if (!CountFamily.isPossible(value)) {
            return Double.NEGATIVE_INFINITY;
        }
        return value == 0 ? logCdf(0, arguments) : Censoring.logBetween(this, value - 1, value, arguments);
    }

    /** The density's integral over the count's width, as {@code Σ He_2k(z) h^2k / (2k + 1)!} times its value at the middle. */
    @Override
    public Optional<Expr> logDensity(Expr value, List<Expr> arguments) {
        Expr half = div(constant(0.5), abs(arguments.get(1)));
        Expr width = square(half);
        Expr tilt = mul(mul(2, width), sub(value, arguments.get(0)));
        Expr before = Exprs.ZERO;
        Expr term = Exprs.ONE;
        Expr series = Exprs.ONE;
        for (int order = 1; order <= 2 * TERMS; order++) {
            Expr next = sub(mul(tilt, term), mul(order - 1, mul(width, before)));
            before = term;
            term = next;
            series =
                    order % 2 == 0 ? add(series, mul(1 / CombinatoricsUtils.factorialDouble(order + 1), term)) : series;
        }
        Expr holds = and(
                and(less(half, constant(0.5)), less(abs(tilt), constant(REACH / 2))),
                and(less(Exprs.ZERO, value), Exprs.of(Op.EQUAL, value, Exprs.of(Op.FLOOR, value))));
        Expr result = add(ObservationModels.NORMAL.logDensity(value, arguments).orElseThrow(), log(series));
        return Optional.of(ifElse(holds, result, constant(Double.NaN)));
    }

    @Override
    public void score(double value, double[] arguments, double[] derivatives) {
        double logMass = logDensity(value, arguments);
        derivatives[0] = 0;
        derivatives[1] = 0;
        for (int side = value == 0 ? 1 : -1; side <= 1 && arguments[1] != 0; side += 2) {
            double edge = value + side / 2.0;
            double share = side * Math.exp(ObservationModels.NORMAL.logDensity(edge, arguments) - logMass);
            derivatives[0] -= share;
            derivatives[1] -= share * (edge - arguments[0]) / arguments[1];
        }
    }

    @Override
    public double logCdf(double value, double[] arguments) {
        return value < 0 ? Double.NEGATIVE_INFINITY : normal(arguments).logCdf(Math.floor(value) + 0.5, arguments);
    }

    @Override
    public double logSurvival(double value, double[] arguments) {
        return value < 0 ? 0 : normal(arguments).logSurvival(Math.floor(value) + 0.5, arguments);
    }

    private static ObservationModel normal(double[] arguments) {
        return arguments[1] == 0 ? ObservationModels.EXACT : ObservationModels.NORMAL;
    }

    @Override
    public double sample(double[] arguments, RandomGenerator random) {
        return Math.max(0, Math.ceil(ObservationModels.NORMAL.sample(arguments, random) - 0.5));
    }
}
