package org.entromatch.forward.internal.observation;

import static org.entromatch.forward.internal.expression.Exprs.div;
import static org.entromatch.forward.internal.expression.Exprs.exp;
import static org.entromatch.forward.internal.expression.Exprs.max;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.square;
import static org.entromatch.forward.internal.expression.Exprs.sub;

import java.util.List;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;

/**
 * Laplace noise on the logarithm. Moment k is {@code exp(k mu) / (1 - k² scale²)}, and infinite from {@code k scale =
 * 1} on.
 */
record LogLaplaceFamily() implements LogScaleFamily {
    @Override
    public ObservationModel onScale() {
        return ObservationModels.LAPLACE;
    }

    @Override
    public Expr mean(List<Expr> arguments) {
        return moment(1, arguments);
    }

    @Override
    public double mean(double[] arguments) {
        return moment(1, arguments);
    }

    @Override
    public Expr variance(List<Expr> arguments) {
        return sub(moment(2, arguments), square(mean(arguments)));
    }

    @Override
    public double variance(double[] arguments) {
        return moment(2, arguments) - Math.pow(mean(arguments), 2);
    }

    private static Expr moment(int k, List<Expr> arguments) {
        return div(exp(mul(k, arguments.get(0))), max(Exprs.ZERO, sub(Exprs.ONE, square(mul(k, arguments.get(1))))));
    }

    private static double moment(int k, double[] arguments) {
        return Math.exp(k * arguments[0]) / Math.max(0, 1 - Math.pow(k * arguments[1], 2));
    }
}
