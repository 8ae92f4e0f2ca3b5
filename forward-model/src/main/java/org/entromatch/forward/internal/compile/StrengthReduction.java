package org.entromatch.forward.internal.compile;

import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.exp;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.pow;
import static org.entromatch.forward.internal.expression.Exprs.recip;
import static org.entromatch.forward.internal.expression.Exprs.square;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.expression.Op;

/** Trades powers, exponentials and divisions for multiplications, where the graph allows. */
public final class StrengthReduction {
    private static final int LARGEST_POWER = 16;
    private static final int LARGEST_MULTIPLE = 4;

    private StrengthReduction() {}

    public static List<Expr> apply(List<Expr> roots) {
        Set<Expr> nodes = new HashSet<>(Graphs.topological(roots));
        Map<Expr, Long> exponentials = nodes.stream()
                .filter(node -> node.op() == Op.EXP)
                .collect(Collectors.groupingBy(node -> Multiple.of(node.arg(0)).unit(), Collectors.counting()));
        return Graphs.rewrite(roots, (original, node) -> {
            if (node.op() != original.op()) {
                return node;
            }
            return switch (node.op()) {
                case POW ->
                    node.arg(1).isConstant() ? power(node.arg(0), node.arg(1).value()) : node;
                case DIV -> nodes.contains(recip(original.arg(1))) ? mul(node.arg(0), recip(node.arg(1))) : node;
                case EXP -> {
                    Multiple multiple = Multiple.of(node.arg(0));
                    boolean shared = exponentials.getOrDefault(
                                    Multiple.of(original.arg(0)).unit(), 0L)
                            > 1;
                    yield shared ? power(exp(multiple.unit()), multiple.count()) : node;
                }
                default -> node;
            };
        });
    }

    private static Expr power(Expr base, double exponent) {
        if (Math.abs(exponent) > LARGEST_POWER || 2 * exponent != Math.rint(2 * exponent)) {
            return pow(base, constant(exponent));
        }
        if (exponent < 0) {
            return recip(power(base, -exponent));
        }
        if (exponent <= 1) {
            return pow(base, constant(exponent));
        }
        return exponent % 2 == 0 ? square(power(base, exponent / 2)) : mul(base, power(base, exponent - 1));
    }

    /** An exponent as a small whole multiple of another expression. */
    private record Multiple(double count, Expr unit) {
        static Multiple of(Expr exponent) {
            if (exponent.op() == Op.NEG) {
                Multiple positive = of(exponent.arg(0));
                return new Multiple(-positive.count, positive.unit);
            }
            if (exponent.op() == Op.MUL && exponent.arg(0).isConstant()) {
                double count = exponent.arg(0).value();
                if (count == Math.rint(count) && count <= LARGEST_MULTIPLE) {
                    return new Multiple(count, exponent.arg(1));
                }
            }
            return new Multiple(1, exponent);
        }
    }
}
