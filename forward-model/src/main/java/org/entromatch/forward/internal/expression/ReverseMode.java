package org.entromatch.forward.internal.expression;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;

/** Builds the expressions of {@code wᵀ ∂outputs/∂symbol} for all symbols in one sweep. */
public final class ReverseMode {
    private ReverseMode() {}

    /**
     * The adjoint of each symbol on which the outputs depend.
     *
     * @param weightsMayVanish whether an output can be undefined where its weight is zero, and must then not count
     */
    public static Map<Expr, Expr> adjoints(List<Expr> outputs, List<Expr> weights, boolean weightsMayVanish) {
        Map<Expr, Expr> adjoints = new HashMap<>();
        for (int i = 0; i < outputs.size(); i++) {
            adjoints.merge(outputs.get(i), weights.get(i), Exprs::add);
        }
        // A branch that is not taken may be undefined too, and zero times NaN would spoil the sum.
        Set<Expr> guarded = new HashSet<>(weightsMayVanish ? outputs : List.of());
        List<Expr> order = Graphs.topological(outputs);
        Collections.reverse(order);
        for (Expr node : order) {
            Expr seed = adjoints.getOrDefault(node, Exprs.ZERO);
            boolean careful = guarded.contains(node);
            if (careful || node.op() == Op.IF || node.op() == Op.MIN || node.op() == Op.MAX) {
                guarded.addAll(node.args());
            }
            BinaryOperator<Expr> times = careful ? (a, b) -> Exprs.of(Op.SAFE_MUL, a, b) : Exprs::mul;
            for (int i = 0; i < node.args().size(); i++) {
                if (!node.arg(i).isConstant()) {
                    adjoints.merge(node.arg(i), ChainRule.apply(node, i, seed, times), Exprs::add);
                }
            }
        }
        adjoints.keySet().removeIf(node -> node.op() != Op.SYMBOL);
        return adjoints;
    }
}
