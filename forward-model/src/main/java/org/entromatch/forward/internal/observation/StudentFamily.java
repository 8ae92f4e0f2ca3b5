package org.entromatch.forward.internal.observation;

import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.div;
import static org.entromatch.forward.internal.expression.Exprs.max;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.square;
import static org.entromatch.forward.internal.expression.Exprs.sub;

import java.util.List;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;
import org.entromatch.forward.internal.expression.Expr;

/** {@code student_t(nu, m, scale)}. */
record StudentFamily() implements ObservationModel {
    /** From {@code nu = 2} down the variance is infinite. A Gaussian then takes this many squared scales for it. */
    private static final double WIDEST = 100;

    @Override
    public String name() {
        return "student_t";
    }

    @Override
    public List<Argument> arguments() {
        return List.of(
                new Argument("nu", "the degrees of freedom"), Argument.real("m"), new Argument("scale", "a scale"));
    }

    @Override
    public Expr mean(List<Expr> arguments) {
        return arguments.get(1);
    }

    @Override
    public double mean(double[] arguments) {
        return arguments[1];
    }

    @Override
    public Expr variance(List<Expr> arguments) {
        Expr nu = arguments.get(0);
        return mul(square(arguments.get(2)), div(nu, max(sub(nu, constant(2)), mul(1 / WIDEST, nu))));
    }

    @Override
    public double variance(double[] arguments) {
        return arguments[2] * arguments[2] * arguments[0] / Math.max(arguments[0] - 2, arguments[0] / WIDEST);
    }

    @Override
    public double logDensity(double value, double[] arguments) {
        double nu = arguments[0];
        double z = (value - arguments[1]) / arguments[2];
        return -0.5 * (nu + 1) * Math.log1p(z * z / nu)
                - Beta.logBeta(nu / 2, 0.5)
                - Math.log(arguments[2] * Math.sqrt(nu));
    }

    @Override
    public void score(double value, double[] arguments, double[] derivatives) {
        double nu = arguments[0];
        double z = (value - arguments[1]) / arguments[2];
        double weight = (nu + 1) / (nu + z * z);
        derivatives[0] = 0.5
                * (Gamma.digamma((nu + 1) / 2)
                        - Gamma.digamma(nu / 2)
                        - Math.log1p(z * z / nu)
                        + (weight * z * z - 1) / nu);
        derivatives[1] = weight * z / arguments[2];
        derivatives[2] = (weight * z * z - 1) / arguments[2];
    }

    @Override
    public double logCdf(double value, double[] arguments) {
        double z = (value - arguments[1]) / arguments[2];
        double tail = 0.5 * Beta.regularizedBeta(arguments[0] / (arguments[0] + z * z), arguments[0] / 2, 0.5);
        return z < 0 ? Math.log(tail) : Math.log1p(-tail);
    }

    @Override
    public double logSurvival(double value, double[] arguments) {
        return logCdf(2 * arguments[1] - value, arguments);
    }

    @Override
    public double sample(double[] arguments, RandomGenerator random) {
        return arguments[1]
                + arguments[2]
                        * random.nextGaussian()
                        / Math.sqrt(2 * Variates.gamma(arguments[0] / 2, random) / arguments[0]);
    }
}
