package org.entromatch.forward.internal.compile;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.div;
import static org.entromatch.forward.internal.expression.Exprs.exp;
import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.less;
import static org.entromatch.forward.internal.expression.Exprs.max;
import static org.entromatch.forward.internal.expression.Exprs.min;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.neg;
import static org.entromatch.forward.internal.expression.Exprs.polynomial;
import static org.entromatch.forward.internal.expression.Exprs.recip;
import static org.entromatch.forward.internal.expression.Exprs.square;
import static org.entromatch.forward.internal.expression.Exprs.sub;

import java.util.List;
import java.util.function.Predicate;
import org.entromatch.forward.internal.expression.Bits;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Functions;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.expression.Op;

/** Rewrites the commonest functions in the operations that vectors have. */
final class Lowering {
    /** Adding this rounds to a whole number, and leaves that number plus the exponent's bias in the lowest bits. */
    private static final double ROUNDER = 0x1.8p52 + Double.MAX_EXPONENT;

    /** The logarithm of two in two parts, the first so short that its whole multiples are exact. */
    private static final double LOG_TWO_HIGH = 0x1.62e42feep-1;

    private static final double LOG_TWO_LOW = 0x1.a39ef35793c76p-33;

    private Lowering() {}

    static List<Expr> apply(List<Expr> roots) {
        return Graphs.rewrite(roots, (original, node) -> switch (node.op()) {
            case EXP -> exponential(node.arg(0));
            case IF ->
                node.arg(0).op() == Op.LESS
                        ? Exprs.of(Op.IF_LESS, node.arg(0).arg(0), node.arg(0).arg(1), node.arg(1), node.arg(2))
                        : node;
            case SAFE_MUL -> ifElse(node.arg(0), mul(node.arg(0), node.arg(1)), Exprs.ZERO);
            case SAFE_RECIP ->
                ifElse(Exprs.lessEqual(node.arg(0), constant(Functions.TINY)), Exprs.ZERO, recip(node.arg(0)));
            default -> node;
        });
    }

    /**
     * {@code 2^k exp(r)}, with the [6/6] Padé approximant for the remainder. It is right to a few units in the last
     * place, and reaches zero below -708.7 and infinity above 709.4.
     */
    private static Expr exponential(Expr argument) {
        Expr x = min(max(argument, constant(-709)), constant(710));
        Expr rounded = add(mul(1 / Math.log(2), x), constant(ROUNDER));
        Expr k = sub(rounded, constant(ROUNDER));
        Expr r = sub(sub(x, mul(LOG_TWO_HIGH, k)), mul(LOG_TWO_LOW, k));
        Expr even = polynomial(square(r), 665280, 75600, 840, 1);
        Expr odd = mul(r, polynomial(square(r), 332640, 10080, 42));
        return mul(div(add(even, odd), sub(even, odd)), Bits.left(rounded, 52));
    }

    /** Also logarithms and powers, which are worth their long code only where a sweep has hundreds of lanes. */
    static List<Expr> withLogarithms(List<Expr> roots, Predicate<Expr> varies) {
        return Graphs.rewrite(
                roots,
                (original, node) -> !varies.test(original)
                        ? node
                        : switch (node.op()) {
                            case LOG -> logarithm(node.arg(0));
                            case POW -> power(node.arg(0), node.arg(1));
                            default -> node;
                        });
    }

    /** A subnormal number counts as zero. */
    private static Expr logarithm(Expr x) {
        Expr ofTiny = ifElse(less(x, Exprs.ZERO), constant(Double.NaN), constant(Double.NEGATIVE_INFINITY));
        return ifElse(
                less(x, constant(Double.MIN_NORMAL)),
                ofTiny,
                ifElse(less(x, constant(Double.POSITIVE_INFINITY)), Bits.logarithm(x, 0, 10), x));
    }

    /** As {@link Functions#pow}. */
    private static Expr power(Expr base, Expr exponent) {
        Expr isWhole = Exprs.of(Op.EQUAL, exponent, Bits.nearest(exponent));
        Expr isEven = Exprs.of(Op.EQUAL, exponent, mul(2, Bits.nearest(mul(0.5, exponent))));
        Expr isNegative = less(base, Exprs.ZERO);
        Expr size = ifElse(isNegative, ifElse(isWhole, neg(base), Exprs.ZERO), base);
        Expr sign = ifElse(isNegative, ifElse(sub(isWhole, isEven), constant(-1), Exprs.ONE), Exprs.ONE);
        return ifElse(exponent, mul(sign, exp(mul(exponent, logarithm(size)))), Exprs.ONE);
    }
}
