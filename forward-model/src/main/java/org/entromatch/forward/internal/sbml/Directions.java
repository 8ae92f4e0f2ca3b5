package org.entromatch.forward.internal.sbml;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.neg;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.expression.Op;
import org.jspecify.annotations.Nullable;

/**
 * A net rate as the difference of two rates that are never negative, given amounts that are not.
 *
 * <p>Sums and constant signs are sorted to either side, and common factors and denominators go to both. A product of
 * two differences could be read in several ways, and is not split.
 */
record Directions(Expr forward, Expr backward) {
    /** A definition keeps its name where it has one sign. Definitions must be free of cycles. */
    static Optional<Directions> of(Expr rate, Map<Expr, Expr> definitions, Predicate<Expr> negativeParameter) {
        Map<Expr, Optional<Directions>> known = new HashMap<>();
        Deque<Expr> roots = new ArrayDeque<>(List.of(rate));
        while (!roots.isEmpty()) {
            List<Expr> nodes = Graphs.topological(List.of(roots.element()), known::containsKey);
            List<Expr> waiting = nodes.stream()
                    .filter(definitions::containsKey)
                    .map(definitions::get)
                    .filter(value -> !known.containsKey(value))
                    .toList();
            if (waiting.isEmpty()) {
                roots.pop();
                for (Expr node : nodes) {
                    known.put(
                            node,
                            definitions.containsKey(node)
                                    ? named(node, known.getOrDefault(definitions.get(node), Optional.empty()))
                                    : Optional.ofNullable(split(node, known, negativeParameter)));
                }
            }
            waiting.forEach(roots::push);
        }
        return known.getOrDefault(rate, Optional.empty());
    }

    private static Optional<Directions> named(Expr name, Optional<Directions> ofValue) {
        return ofValue.map(parts -> parts.backward.is(0) ? positive(name) : parts);
    }

    private static Directions positive(Expr value) {
        return new Directions(value, Exprs.ZERO);
    }

    private static @Nullable Directions split(
            Expr node, Map<Expr, Optional<Directions>> known, Predicate<Expr> negativeParameter) {
        if (node.args().isEmpty()) {
            return node.value() < 0 || negativeParameter.test(node)
                    ? positive(neg(node)).reversed()
                    : positive(node);
        }
        if (isNeverNegative(node)) {
            return positive(node);
        }
        List<Expr> operands = node.op() == Op.IF
                ? node.args().subList(1, 3)
                : node.op() == Op.POW ? node.args().subList(0, 1) : node.args();
        List<Directions> parts = operands.stream()
                .flatMap(operand -> known.getOrDefault(operand, Optional.empty()).stream())
                .toList();
        if (parts.size() < operands.size()) {
            return null;
        }
        Directions a = parts.get(0);
        Directions b = parts.get(parts.size() - 1);
        return switch (node.op()) {
            case NEG -> a.reversed();
            case ADD -> a.plus(b);
            case SUB -> a.plus(b.reversed());
            case MUL -> b.hasOneSign() ? a.scaled(b, Exprs::mul) : a.hasOneSign() ? b.scaled(a, Exprs::mul) : null;
            case DIV -> b.hasOneSign() ? a.scaled(b, Exprs::div) : null;
            case IF ->
                new Directions(ifElse(node.arg(0), a.forward, b.forward), ifElse(node.arg(0), a.backward, b.backward));
            case POW, MIN, MAX, FLOOR, TANH, ATAN -> a.backward.is(0) && b.backward.is(0) ? positive(node) : null;
            default -> null;
        };
    }

    private static boolean isNeverNegative(Expr node) {
        return switch (node.op()) {
            case EXP, SQRT, ABS, LESS, LESS_EQUAL, EQUAL -> true;
            case POW -> node.arg(1).isConstant() && node.arg(1).value() % 2 == 0;
            case MAX -> node.arg(0).is(0) || node.arg(1).is(0);
            default -> false;
        };
    }

    private boolean hasOneSign() {
        return forward.is(0) || backward.is(0);
    }

    private Directions reversed() {
        return new Directions(backward, forward);
    }

    private Directions plus(Directions other) {
        return new Directions(add(forward, other.forward), add(backward, other.backward));
    }

    private Directions scaled(Directions factor, BinaryOperator<Expr> operation) {
        return factor.backward.is(0)
                ? new Directions(operation.apply(forward, factor.forward), operation.apply(backward, factor.forward))
                : reversed().scaled(factor.reversed(), operation);
    }
}
