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
import org.entromatch.forward.internal.expression.Op;

/** Gives each instant in a condition a moment's length, since solvers see only what holds over an interval. */
final class Instants {
    /** Well above what solvers take for the same time, and far below anything that a model means. */
    private static final double MOMENT = 1e-11;

    private Instants() {}

    /** Then {@code t > T} turns true just after T, so a measurement at T does not see it, and {@code t == T} at T. */
    static Expr resolved(Expr condition) {
        return Graphs.rewrite(List.of(condition), (original, node) -> {
                    if (node.op() == Op.LESS && node.arg(1).equals(Exprs.TIME)) {
                        return less(justAfter(node.arg(0)), Exprs.TIME);
                    }
                    if (node.op() == Op.LESS_EQUAL && node.arg(0).equals(Exprs.TIME)) {
                        return lessEqual(Exprs.TIME, justAfter(node.arg(1)));
                    }
                    return node.op() == Op.EQUAL
                            ? Exprs.or(node, justPassed(Exprs.sub(node.arg(0), node.arg(1))))
                            : node;
                })
                .get(0);
    }

    private static Expr justAfter(Expr time) {
        return add(time, mul(MOMENT, Exprs.max(Exprs.ONE, Exprs.abs(time))));
    }

    /** Whether time has carried a gap through zero less than a moment ago. */
    private static Expr justPassed(Expr gap) {
        Expr slope = new Differentiator().derivative(gap, Exprs.TIME);
        Expr moment = mul(MOMENT, add(Exprs.ONE, Exprs.abs(Exprs.TIME)));
        Expr since = mul(gap, slope);
        return Exprs.and(lessEqual(Exprs.ZERO, since), less(since, mul(moment, Exprs.square(slope))));
    }
}
