package org.entromatch.forward.internal.expression;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.less;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.neg;
import static org.entromatch.forward.internal.expression.Exprs.pow;
import static org.entromatch.forward.internal.expression.Exprs.recip;
import static org.entromatch.forward.internal.expression.Exprs.sqrt;
import static org.entromatch.forward.internal.expression.Exprs.square;
import static org.entromatch.forward.internal.expression.Exprs.sub;

import java.util.function.BinaryOperator;

/** The one table of derivatives, shared by the forward and the reverse mode. */
final class ChainRule {
    private ChainRule() {}

    /** The seed times the node's derivative by one of its arguments. */
    static Expr apply(Expr node, int argument, Expr seed, BinaryOperator<Expr> times) {
        if (seed.is(0) || node.op().isPiecewiseConstant()) {
            return Exprs.ZERO;
        }
        Expr first = node.arg(0);
        return switch (node.op()) {
            case IF -> argument == 0 ? Exprs.ZERO : select(first, argument == 1, seed);
            case MIN -> select(less(node.arg(1), first), argument == 1, seed);
            case MAX -> select(less(first, node.arg(1)), argument == 1, seed);
            case ABS -> ifElse(less(first, Exprs.ZERO), neg(seed), seed);
            default -> times.apply(seed, partial(node, argument));
        };
    }

    private static Expr select(Expr condition, boolean when, Expr seed) {
        return when ? ifElse(condition, seed, Exprs.ZERO) : ifElse(condition, Exprs.ZERO, seed);
    }

    private static Expr partial(Expr node, int argument) {
        Expr x = node.arg(0);
        return switch (node.op()) {
            case ADD -> Exprs.ONE;
            case SUB -> constant(argument == 0 ? 1 : -1);
            case NEG -> constant(-1);
            case MUL, SAFE_MUL -> node.arg(1 - argument);
            case DIV -> argument == 0 ? recip(node.arg(1)) : neg(mul(node, recip(node.arg(1))));
            case POW -> ofPower(node, x, node.arg(1), argument == 0);
            case LOWERED_POW -> argument == 0 ? Exprs.ZERO : ofPower(node, node.arg(1), node.arg(2), argument == 1);
            case SQRT -> mul(0.5, Exprs.of(Op.SAFE_RECIP, node));
            case EXP -> node;
            case LOG -> recip(x);
            case SAFE_LOG -> Exprs.of(Op.SAFE_RECIP, x);
            case SAFE_RECIP -> neg(square(node));
            case SIN -> Exprs.of(Op.COS, x);
            case COS -> neg(Exprs.of(Op.SIN, x));
            case TAN -> add(Exprs.ONE, square(node));
            case TANH -> sub(Exprs.ONE, square(node));
            case ASIN -> recip(sqrt(sub(Exprs.ONE, square(x))));
            case ACOS -> neg(recip(sqrt(sub(Exprs.ONE, square(x)))));
            case ATAN -> recip(add(Exprs.ONE, square(x)));
            default -> throw new IllegalStateException("no derivative of " + node.op());
        };
    }

    /** Finite at a base of zero for every exponent, which is where Hill terms start. */
    private static Expr ofPower(Expr power, Expr base, Expr exponent, boolean byBase) {
        if (!byBase) {
            return mul(power, Exprs.of(Op.SAFE_LOG, base));
        }
        Expr lower = sub(exponent, Exprs.ONE);
        boolean whole = exponent.isConstant() && exponent.value() == Math.rint(exponent.value());
        return mul(exponent, whole ? pow(base, lower) : Exprs.of(Op.LOWERED_POW, power, base, lower));
    }
}
