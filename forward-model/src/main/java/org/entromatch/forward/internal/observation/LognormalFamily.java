package org.entromatch.forward.internal.observation;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.exp;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.square;
import static org.entromatch.forward.internal.expression.Exprs.sub;

import java.util.List;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;

/** {@code lognormal(mu, sd)}. */
record LognormalFamily() implements LogScaleFamily {
    @Override
    public ObservationModel onScale() {
        return ObservationModels.NORMAL;
    }

    @Override
    public Expr mean(List<Expr> arguments) {
        return exp(add(arguments.get(0), mul(0.5, square(arguments.get(1)))));
    }

    @Override
    public double mean(double[] arguments) {
        return Math.exp(arguments[0] + onScale().variance(arguments) / 2);
    }

    @Override
    public Expr variance(List<Expr> arguments) {
        return mul(square(mean(arguments)), sub(exp(onScale().variance(arguments)), Exprs.ONE));
    }

    @Override
    public double variance(double[] arguments) {
        return mean(arguments) * mean(arguments) * Math.expm1(onScale().variance(arguments));
    }
}
