package org.entromatch.forward.internal.network;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.less;
import static org.entromatch.forward.internal.expression.Exprs.lessEqual;
import static org.entromatch.forward.internal.expression.Exprs.mul;

import java.util.List;
import org.entromatch.forward.internal.expression.Differentiator;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;

/** Gives each instant in a condition a moment's length, since solvers see only what holds over an interval. */
final class Instants {
    /** Well above what solvers take for the same time, and far below anything that a model means. */
    private static final Expr MOMENT = mul(1e-11, add(Exprs.ONE, Exprs.abs(Exprs.TIME)));

    private Instants() {}

    /**
     * Then {@code t > T} turns true just after T, so a measurement at T does not see it, and {@code t == T} and {@code t
     * % T <= 0} turn true at T.
     */
    static Expr resolved(Expr condition) {
        return Graphs.rewrite(List.of(condition), (original, node) -> switch (node.op()) {
                    case LESS_EQUAL -> lessEqual(node.arg(0), outlasting(node.arg(1), node.arg(0)));
                    case LESS -> less(outlasting(node.arg(0), node.arg(1)), node.arg(1));
                    case EQUAL -> Exprs.or(node, justPassed(Exprs.sub(node.arg(0), node.arg(1))));
                    default -> node;
                })
                .get(0);
    }

    /** A bound, raised by as much as time carries a value past it in a moment. */
    private static Expr outlasting(Expr bound, Expr value) {
        Expr slope = new Differentiator().derivative(Exprs.sub(value, bound), Exprs.TIME);
        return add(bound, mul(MOMENT, Exprs.max(Exprs.ZERO, slope)));
    }

    /** Whether time has carried a gap through zero less than a moment ago. */
    private static Expr justPassed(Expr gap) {
        Expr slope = new Differentiator().derivative(gap, Exprs.TIME);

        Expr since = mul(gap, slope);
        return Exprs.and(lessEqual(Exprs.ZERO, since), less(since, mul(MOMENT, Exprs.square(slope))));
    }
}
