package org.entromatch.forward.internal.network;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;

/** In a model that moves in steps, the reactions that compete for each species' molecules. */
public final class Exits {
    private Exits() {}

    /** By species, the reactions whose net change removes one of its molecules, and none of another. */
    public static Map<Integer, List<Integer>> of(Network network) {
        Map<Integer, List<Integer>> exits = new TreeMap<>();
        for (int k = 0; k < network.reactions().size(); k++) {
            Network.Reaction reaction = network.reactions().get(k);
            List<Integer> removed = reaction.change().keySet().stream()
                    .filter(state -> reaction.change().getOrDefault(state, 0.0) < 0)
                    .toList();
            if (removed.size() == 1
                    && Math.abs(reaction.change().getOrDefault(removed.get(0), 0.0) / reaction.molecule() + 1) < 1e-9) {
                exits.computeIfAbsent(removed.get(0), key -> new ArrayList<>()).add(k);
            }
        }
        return exits;
    }

    /** A reaction's rate for each molecule of a species. Where the rate has that amount as a factor, nothing is divided by zero. */
    public static Expr hazard(Expr rate, Expr amount, double molecule) {
        return Exprs.mul(
                molecule,
                without(rate, amount)
                        .orElseGet(() -> Exprs.div(rate, Exprs.max(amount, Exprs.constant(1e-3 * molecule)))));
    }

    private static Optional<Expr> without(Expr product, Expr factor) {
        return switch (product.op()) {
            case MUL ->
                without(product.arg(0), factor)
                        .map(rest -> Exprs.mul(rest, product.arg(1)))
                        .or(() -> without(product.arg(1), factor).map(rest -> Exprs.mul(product.arg(0), rest)));
            case DIV -> without(product.arg(0), factor).map(rest -> Exprs.div(rest, product.arg(1)));
            default -> product.equals(factor) ? Optional.of(Exprs.ONE) : Optional.empty();
        };
    }
}
