package org.entromatch.forward.internal.expression;

import static org.entromatch.forward.internal.expression.Exprs.add;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Symbolic derivatives. It remembers them, so that higher derivatives and shared terms cost little. */
public final class Differentiator {
    private final Map<Expr, Map<Expr, Expr>> bySymbol = new HashMap<>();

    public Expr derivative(Expr root, Expr symbol) {
        Map<Expr, Expr> known = bySymbol.computeIfAbsent(symbol, key -> new HashMap<>(Map.of(key, Exprs.ONE)));
        for (Expr node : Graphs.topological(List.of(root), known::containsKey)) {
            Expr total = Exprs.ZERO;
            for (int i = 0; i < node.args().size(); i++) {
                total = add(total, ChainRule.apply(node, i, known.getOrDefault(node.arg(i), Exprs.ZERO), Exprs::mul));
            }
            known.put(node, total);
        }
        return known.getOrDefault(root, Exprs.ZERO);
    }
}
