package org.entromatch.forward.internal.network;

import java.util.function.UnaryOperator;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;

/**
 * The distribution of a state's initial value. Its expressions may use parameters, inputs and earlier states.
 *
 * @param location the exact value, the mean, or for a lognormal the mean of the logarithm
 * @param scale the standard deviation (of the logarithm, for a lognormal); zero for the other families
 */
public record Initial(Family family, Expr location, Expr scale) {
    public static Initial exact(Expr value) {
        return new Initial(Family.EXACT, value, Exprs.ZERO);
    }

    Initial map(UnaryOperator<Expr> rule) {
        return new Initial(family, rule.apply(location), rule.apply(scale));
    }
}
