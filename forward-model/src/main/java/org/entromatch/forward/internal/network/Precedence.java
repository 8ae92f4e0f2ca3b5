package org.entromatch.forward.internal.network;

import java.util.function.UnaryOperator;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;

/**
 * How an event fares among others that are due at the same instant, as SBML Level 3 defines it.
 *
 * @param priority the highest fires first, and of equal ones the first that became due
 * @param persistent whether it fires even if another has made its trigger false again
 * @param usesTriggerValues whether its assignments read the state in which it became due
 */
public record Precedence(Expr priority, boolean persistent, boolean usesTriggerValues) {
    /** Each event that is due fires, in the model's order, and sees what those before it did. */
    public static final Precedence IN_TURN = new Precedence(Exprs.ZERO, true, false);

    Precedence map(UnaryOperator<Expr> rule) {
        return new Precedence(rule.apply(priority), persistent, usesTriggerValues);
    }
}
