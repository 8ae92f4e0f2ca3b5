package org.entromatch.forward.internal.language;

import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.expression.Op;

/** Splits the right side of an Itô equation into the coefficients of {@code dt} and of each {@code dW}. */
final class Differentials {
    static final Expr DT = symbol("#:dt");
    private static final String WIENER = "#:dW ";

    private final Budget budget;
    /** Terms known to hold no differential. Many equations may share a large one, such as a mean field. */
    private final Set<Expr> plain = new HashSet<>();

    Differentials(Budget budget) {
        this.budget = budget;
    }

    static Expr wiener(String label) {
        return symbol(WIENER + label);
    }

    static String label(Expr wiener) {
        return wiener.name().substring(WIENER.length());
    }

    /** The coefficient of each differential, or nothing if the expression is not a sum of their multiples. */
    Optional<Map<Expr, Expr>> coefficients(Expr change, int offset) {
        Set<Expr> carriers = carriers(change);
        Predicate<Expr> linear = node -> carriers.contains(node) || node.is(0);
        for (Expr node : carriers) {
            boolean allowed =
                    switch (node.op()) {
                        case SYMBOL, NEG -> true;
                        case ADD, SUB -> linear.test(node.arg(0)) && linear.test(node.arg(1));
                        case MUL -> carriers.contains(node.arg(0)) != carriers.contains(node.arg(1));
                        case DIV -> !carriers.contains(node.arg(1));
                        case IF ->
                            !carriers.contains(node.arg(0)) && linear.test(node.arg(1)) && linear.test(node.arg(2));
                        default -> false;
                    };
            if (!allowed) {
                return Optional.empty();
            }
        }
        if (!linear.test(change)) {
            return Optional.empty();
        }
        budget.visit(
                carriers.size()
                        * carriers.stream()
                                .filter(node -> node.op() == Op.SYMBOL)
                                .count(),
                offset);
        Map<Expr, Expr> coefficients = new LinkedHashMap<>();
        for (Expr differential : carriers) {
            if (differential.op() == Op.SYMBOL) {
                coefficients.put(differential, coefficient(change, differential, carriers));
            }
        }
        return Optional.of(coefficients);
    }

    private Set<Expr> carriers(Expr change) {
        Set<Expr> carriers = new LinkedHashSet<>();
        for (Expr node : Graphs.topological(List.of(change), plain::contains)) {
            boolean carries = node.equals(DT)
                    || node.name().startsWith(WIENER)
                    || node.args().stream().anyMatch(carriers::contains);
            (carries ? carriers : plain).add(node);
        }
        return carriers;
    }

    /** The value with one differential at 1 and the others at 0. */
    private static Expr coefficient(Expr change, Expr differential, Set<Expr> carriers) {
        Map<Expr, Expr> values = new HashMap<>();
        for (Expr node : carriers) {
            if (node.op() == Op.SYMBOL) {
                values.put(node, node.equals(differential) ? Exprs.ONE : Exprs.ZERO);
            } else {
                Expr[] args = node.args().stream()
                        .map(arg -> values.getOrDefault(arg, arg))
                        .toArray(Expr[]::new);
                values.put(node, Exprs.of(node.op(), args));
            }
        }
        return values.getOrDefault(change, change);
    }
}
