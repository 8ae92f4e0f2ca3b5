package org.entromatch.forward.internal.closure;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.sum;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.entromatch.forward.internal.expression.Expr;

/** {@code <g> = g(m) + ½ Σ ∂²g/∂x_k∂x_l C_kl}, which is exact up to cubic g. */
final class SecondOrder extends Closure {
    SecondOrder(Gaussian gaussian) {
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
        return add(term, sum(corrections));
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
}
