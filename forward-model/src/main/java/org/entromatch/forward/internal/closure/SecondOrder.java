package org.entromatch.forward.internal.closure;

import static org.entromatch.forward.internal.expression.Exprs.abs;
import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.less;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.recip;
import static org.entromatch.forward.internal.expression.Exprs.square;
import static org.entromatch.forward.internal.expression.Exprs.sub;
import static org.entromatch.forward.internal.expression.Exprs.sum;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.expression.Op;

/** {@code <g> = g(m) + ½ Σ ∂²g/∂x_k∂x_l C_kl}, which is exact up to cubic g. */
final class SecondOrder extends Closure {
    /** The ratio of a base's variance to its squared mean at which the expansion of its root is half switched off. */
    private static final double WILDLY_UNCERTAIN = 1e4;

    SecondOrder(SymbolicGaussian gaussian) {
        super(gaussian);
    }

    @Override
    Expr averageTerm(Expr term) {
        List<Expr> corrections = new ArrayList<>();
        hessian(term)
                .forEach((k, row) -> row.forEach((l, second) -> {
                    if (l <= k) {
                        corrections.add(mul(l < k ? 1 : 0.5, mul(second, gaussian.covariance(k, l))));
                    }
                }));
        return add(term, mul(validity(term), sum(corrections)));
    }

    /** Adds the curvature's share, {@code ½ tr(a'' C b'' C)}. */
    @Override
    public Expr covariance(Expr a, Expr b) {
        List<Expr> trace = new ArrayList<>();
        Map<Integer, Map<Integer, Expr>> ofB = hessian(b);
        hessian(a)
                .forEach((k, rowOfA) -> ofB.forEach(
                        (l, rowOfB) -> trace.add(mul(gaussian.covariance(l, rowOfA), gaussian.covariance(k, rowOfB)))));
        return add(super.covariance(a, b), mul(0.5, sum(trace)));
    }

    private Map<Integer, Map<Integer, Expr>> hessian(Expr g) {
        Map<Integer, Map<Integer, Expr>> rows = new TreeMap<>();
        gaussian.gradient(g).forEach((state, first) -> rows.put(state, gaussian.gradient(first)));
        return rows;
    }

    /**
     * One, except as the base of a power below one leaves zero. There its sd dwarfs its mean, the expansion means
     * nothing, and its integral over time would diverge; so it fades in.
     */
    private Expr validity(Expr term) {
        Expr validity = Exprs.ONE;
        for (Expr node : Graphs.topological(List.of(term))) {
            if ((node.op() != Op.POW && node.op() != Op.SQRT) || gaussian.isStateFree(node.arg(0))) {
                continue;
            }
            Expr exponent = node.op() == Op.POW ? node.arg(1) : constant(0.5);
            Map<Integer, Expr> slopes = gaussian.gradient(node.arg(0));
            Expr spread = mul(gaussian.covariance(slopes, slopes), square(Exprs.of(Op.SAFE_RECIP, node.arg(0))));
            Expr fade = recip(add(Exprs.ONE, square(mul(1 / WILDLY_UNCERTAIN, spread))));
            validity = mul(validity, ifElse(less(abs(sub(exponent, constant(0.5))), constant(0.5)), fade, Exprs.ONE));
        }
        return validity;
    }
}
