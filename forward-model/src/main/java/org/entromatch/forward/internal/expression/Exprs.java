package org.entromatch.forward.internal.expression;

import java.util.List;

/** Builds expressions, folding constants and dropping what cannot matter. */
public final class Exprs {
    public static final Expr ZERO = constant(0);
    public static final Expr ONE = constant(1);
    /** Names that begin with '#' cannot be written in a model, so they never clash with a user's. */
    public static final Expr TIME = symbol("#t");

    private Exprs() {}

    public static Expr constant(double value) {
        return Expr.intern(Op.CONSTANT, List.of(), value + 0.0, "");
    }

    public static Expr symbol(String name) {
        return Expr.intern(Op.SYMBOL, List.of(), 0, name);
    }

    /** Any operation, simplified as its own factory would. */
    public static Expr of(Op op, Expr... x) {
        return switch (op) {
            case ADD -> add(x[0], x[1]);
            case SUB -> sub(x[0], x[1]);
            case MUL -> mul(x[0], x[1]);
            case DIV -> div(x[0], x[1]);
            case NEG -> neg(x[0]);
            case POW -> pow(x[0], x[1]);
            case LOG -> log(x[0]);
            case IF -> ifElse(x[0], x[1], x[2]);
            case IF_NEGATIVE -> ifNegative(x[0], x[1], x[2]);
            case SAFE_MUL -> x[0].isConstant() || x[1].isConstant() ? mul(x[0], x[1]) : node(op, x);
            case MIN, MAX -> x[0].equals(x[1]) ? x[0] : node(op, x);
            default -> node(op, x);
        };
    }

    private static Expr node(Op op, Expr... args) {
        double[] values = new double[args.length];
        for (int i = 0; i < args.length; i++) {
            if (!args[i].isConstant()) {
                return Expr.intern(op, List.of(args), 0, "");
            }
            values[i] = args[i].value();
        }
        return constant(op.apply(values));
    }

    /** A constant goes first; other operands go in an order of their own, so that a+b and b+a are one node. */
    private static Expr commutative(Op op, Expr a, Expr b) {
        boolean inOrder = a.isConstant() || (!b.isConstant() && a.fingerprint() <= b.fingerprint());
        return inOrder ? node(op, a, b) : node(op, b, a);
    }

    public static Expr add(Expr a, Expr b) {
        if (a.is(0) || b.is(0)) {
            return a.is(0) ? b : a;
        }
        if (b.op() == Op.NEG) {
            return sub(a, b.arg(0));
        }
        if (a.op() == Op.NEG) {
            return sub(b, a.arg(0));
        }
        return a.equals(b) ? mul(2, a) : commutative(Op.ADD, a, b);
    }

    public static Expr sub(Expr a, Expr b) {
        if (b.is(0)) {
            return a;
        }
        if (a.is(0)) {
            return neg(b);
        }
        if (b.op() == Op.NEG) {
            return add(a, b.arg(0));
        }
        if (a.op() == Op.NEG) {
            return neg(add(a.arg(0), b));
        }
        return a.equals(b) && !a.isConstant() ? ZERO : node(Op.SUB, a, b);
    }

    public static Expr neg(Expr a) {
        return a.op() == Op.NEG ? a.arg(0) : node(Op.NEG, a);
    }

    public static Expr mul(double factor, Expr a) {
        if (a.isConstant()) {
            return constant(factor * a.value());
        }
        if (factor == 0 || factor == 1) {
            return factor == 0 ? ZERO : a;
        }
        if (a.op() == Op.NEG) {
            return mul(-factor, a.arg(0));
        }
        if (isScaled(a)) {
            return mul(factor * a.arg(0).value(), a.arg(1));
        }
        return factor < 0 ? neg(mul(-factor, a)) : node(Op.MUL, constant(factor), a);
    }

    /** Signs and constant factors move outwards, where they merge. */
    public static Expr mul(Expr a, Expr b) {
        if (a.isConstant() || b.isConstant()) {
            return a.isConstant() ? mul(a.value(), b) : mul(b.value(), a);
        }
        if (a.op() == Op.NEG || b.op() == Op.NEG) {
            return neg(a.op() == Op.NEG ? mul(a.arg(0), b) : mul(a, b.arg(0)));
        }
        if (isScaled(a) || isScaled(b)) {
            return isScaled(a) ? mul(a.arg(0), mul(a.arg(1), b)) : mul(b.arg(0), mul(a, b.arg(1)));
        }
        return commutative(Op.MUL, a, b);
    }

    private static boolean isScaled(Expr a) {
        return a.op() == Op.MUL && a.arg(0).isConstant();
    }

    public static Expr div(Expr a, Expr b) {
        if (b.is(1) || (a.is(0) && !b.isConstant())) {
            return a;
        }
        return a.op() == Op.NEG ? neg(div(a.arg(0), b)) : node(Op.DIV, a, b);
    }

    public static Expr recip(Expr a) {
        return div(ONE, a);
    }

    public static Expr pow(Expr base, Expr exponent) {
        if (exponent.is(0) || exponent.is(1)) {
            return exponent.is(0) ? ONE : base;
        }
        return exponent.is(0.5) ? sqrt(base) : node(Op.POW, base, exponent);
    }

    public static Expr square(Expr a) {
        return mul(a, a);
    }

    public static Expr sqrt(Expr a) {
        return node(Op.SQRT, a);
    }

    public static Expr exp(Expr a) {
        return node(Op.EXP, a);
    }

    public static Expr log(Expr a) {
        return a.op() == Op.EXP ? a.arg(0) : node(Op.LOG, a);
    }

    public static Expr abs(Expr a) {
        return node(Op.ABS, a);
    }

    public static Expr min(Expr a, Expr b) {
        return of(Op.MIN, a, b);
    }

    public static Expr max(Expr a, Expr b) {
        return of(Op.MAX, a, b);
    }

    /** The remainder with the sign of the divisor. */
    public static Expr mod(Expr a, Expr b) {
        return sub(a, mul(b, node(Op.FLOOR, div(a, b))));
    }

    public static Expr less(Expr a, Expr b) {
        return node(Op.LESS, a, b);
    }

    public static Expr lessEqual(Expr a, Expr b) {
        return node(Op.LESS_EQUAL, a, b);
    }

    public static Expr not(Expr a) {
        return ifElse(a, ZERO, ONE);
    }

    public static Expr and(Expr a, Expr b) {
        return ifElse(a, ifElse(b, ONE, ZERO), ZERO);
    }

    public static Expr or(Expr a, Expr b) {
        return ifElse(a, ONE, ifElse(b, ONE, ZERO));
    }

    public static Expr ifElse(Expr condition, Expr then, Expr otherwise) {
        if (condition.isConstant()) {
            return condition.is(0) ? otherwise : then;
        }
        return then.equals(otherwise) ? then : node(Op.IF, condition, then, otherwise);
    }

    /** As {@code ifElse(less(x, 0), ...)}, for a sign that chance decides. */
    public static Expr ifNegative(Expr x, Expr then, Expr otherwise) {
        if (x.isConstant()) {
            return x.value() < 0 ? then : otherwise;
        }
        return then.equals(otherwise) ? then : node(Op.IF_NEGATIVE, x, then, otherwise);
    }

    /** By Horner's rule. */
    public static Expr polynomial(Expr x, double... ascending) {
        Expr total = ZERO;
        for (int i = ascending.length - 1; i >= 0; i--) {
            total = add(constant(ascending[i]), mul(total, x));
        }
        return total;
    }

    /** Summed in pairs, which keeps the graph shallow. */
    public static Expr sum(List<Expr> terms) {
        if (terms.size() <= 1) {
            return terms.isEmpty() ? ZERO : terms.get(0);
        }
        int half = terms.size() / 2;
        return add(sum(terms.subList(0, half)), sum(terms.subList(half, terms.size())));
    }
}
