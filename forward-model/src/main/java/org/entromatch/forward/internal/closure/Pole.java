package org.entromatch.forward.internal.closure;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.div;
import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.less;
import static org.entromatch.forward.internal.expression.Exprs.max;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.pow;
import static org.entromatch.forward.internal.expression.Exprs.recip;
import static org.entromatch.forward.internal.expression.Exprs.sub;
import static org.entromatch.forward.internal.expression.Exprs.sum;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Factors;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.expression.Op;

/**
 * A divisor {@code c + a x^p} with odd p, as in Michaelis-Menten and Hill terms. It vanishes at some x below zero, which
 * every Gaussian's tail reaches, so the average does not exist unless x is held back from there.
 *
 * @param depth how far below zero the pole lies
 * @param applies one if there is such a pole below the mean, else zero
 */
record Pole(Expr state, Expr depth, Expr applies) {
    static List<Pole> in(Expr g, SymbolicGaussian gaussian) {
        return Graphs.topological(List.of(g)).stream()
                .filter(node -> node.op() == Op.DIV)
                .flatMap(node -> Factors.of(node.arg(1)).stream())
                .distinct()
                .flatMap(divisor -> of(divisor, gaussian).stream())
                .toList();
    }

    /** A value of the state, kept from going more than half way from zero, or from a lower mean, to the pole. */
    Expr held(Expr value) {
        Expr lowest = mul(0.5, sub(Exprs.of(Op.MIN, Exprs.ZERO, state), depth));
        return ifElse(applies, max(value, lowest), value);
    }

    private static List<Pole> of(Expr divisor, SymbolicGaussian gaussian) {
        Expr offset = sum(summands(divisor).filter(gaussian::isStateFree).toList());
        List<Expr> terms =
                summands(divisor).filter(term -> !gaussian.isStateFree(term)).toList();
        List<Integer> states =
                terms.stream().flatMap(term -> gaussian.statesIn(term).stream()).toList();
        List<Pole> poles = new ArrayList<>();
        // A state in two terms, as in 1 + x + x², may well give no pole.
        if (offset.is(0) || states.stream().distinct().count() < states.size()) {
            return poles;
        }
        for (Expr term : terms) {
            Expr state = gaussian.mean(gaussian.statesIn(term).get(0));
            Expr degree = degree(term, gaussian);
            Expr half = mul(0.5, degree);
            Expr odd = Exprs.of(Op.EQUAL, sub(half, Exprs.of(Op.FLOOR, half)), Exprs.constant(0.5));
            if (!odd.is(0)) {
                Expr ratio = div(offset, mul(terms.size(), Graphs.substitute(term, Map.of(state, Exprs.ONE))));
                Expr depth = pow(ratio, recip(degree));
                poles.add(new Pole(
                        state, depth, mul(odd, mul(less(Exprs.ZERO, ratio), less(Exprs.ZERO, add(state, depth))))));
            }
        }
        return poles;
    }

    private static Stream<Expr> summands(Expr node) {
        return node.op() == Op.ADD ? node.args().stream().flatMap(Pole::summands) : Stream.of(node);
    }

    /** The p of {@code a x^p}; zero for any other form. */
    private static Expr degree(Expr term, SymbolicGaussian gaussian) {
        return switch (term.op()) {
            case SYMBOL -> Exprs.ONE;
            case MUL, DIV, POW -> {
                if (gaussian.isStateFree(term.arg(1))) {
                    yield mul(degree(term.arg(0), gaussian), term.op() == Op.POW ? term.arg(1) : Exprs.ONE);
                }
                yield term.op() == Op.MUL && gaussian.isStateFree(term.arg(0))
                        ? degree(term.arg(1), gaussian)
                        : Exprs.ZERO;
            }
            default -> Exprs.ZERO;
        };
    }
}
