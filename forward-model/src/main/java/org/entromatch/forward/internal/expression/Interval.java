package org.entromatch.forward.internal.expression;

import static org.entromatch.forward.internal.expression.Exprs.abs;
import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.less;
import static org.entromatch.forward.internal.expression.Exprs.max;
import static org.entromatch.forward.internal.expression.Exprs.min;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.pow;
import static org.entromatch.forward.internal.expression.Exprs.recip;
import static org.entromatch.forward.internal.expression.Exprs.sub;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Interval arithmetic, done symbolically so that the bounds can be compiled. */
public record Interval(Expr low, Expr high) {
    private static final Interval ANYTHING =
            new Interval(constant(Double.NEGATIVE_INFINITY), constant(Double.POSITIVE_INFINITY));

    /** Bounds that hold while time lies in the window, and that tighten as the window narrows. */
    public static Interval overTime(Expr root, Interval window) {
        Map<Expr, Interval> known = new HashMap<>(Map.of(Exprs.TIME, window));
        for (Expr node : Graphs.dependents(List.of(root), Exprs.TIME::equals)) {
            if (node.op() != Op.SYMBOL) {
                known.put(
                        node,
                        of(
                                node,
                                node.args().stream()
                                        .map(arg -> known.getOrDefault(arg, point(arg)))
                                        .toList()));
            }
        }
        return known.getOrDefault(root, point(root));
    }

    private static Interval point(Expr value) {
        return new Interval(value, value);
    }

    private static Interval of(Expr node, List<Interval> args) {
        Op op = node.op();
        Interval a = args.get(0);
        Interval b = args.get(args.size() - 1);
        return switch (op) {
            case ADD, MIN, MAX -> new Interval(Exprs.of(op, a.low, b.low), Exprs.of(op, a.high, b.high));
            case SUB -> new Interval(sub(a.low, b.high), sub(a.high, b.low));
            case MUL, SAFE_MUL -> a.times(b);
            case DIV -> a.times(b.reciprocal());
            case SAFE_RECIP -> a.reciprocal();
            case EXP, LOG, SQRT, TANH, ATAN, ASIN, FLOOR -> a.through(op);
            case NEG, ACOS -> new Interval(Exprs.of(op, a.high), Exprs.of(op, a.low));
            case ABS -> hull(abs(a.low), abs(a.high), abs(a.nearestZero()));
            case POW -> a.power(b);
            case LOWERED_POW -> args.get(1).power(b);
            case SIN, COS -> a.wave(op);
            case TAN -> a.tangent();
            case LESS, LESS_EQUAL -> new Interval(Exprs.of(op, a.high, b.low), Exprs.of(op, a.low, b.high));
            case EQUAL -> new Interval(Exprs.ZERO, Exprs.ONE);
            case IF -> a.choose(args.get(1), b);
            default -> ANYTHING;
        };
    }

    private static Interval hull(Expr... candidates) {
        List<Expr> distinct = Arrays.stream(candidates).distinct().toList();
        return new Interval(
                distinct.stream().reduce(Exprs::min).orElseThrow(),
                distinct.stream().reduce(Exprs::max).orElseThrow());
    }

    private Interval through(Op increasing) {
        return new Interval(Exprs.of(increasing, low), Exprs.of(increasing, high));
    }

    private Expr nearestZero() {
        return max(low, min(high, Exprs.ZERO));
    }

    private Expr excludesZero() {
        return Exprs.or(less(Exprs.ZERO, low), less(high, Exprs.ZERO));
    }

    private Interval orElse(Expr holds, Interval other) {
        return new Interval(ifElse(holds, low, other.low), ifElse(holds, high, other.high));
    }

    private Interval times(Interval other) {
        return hull(mul(low, other.low), mul(low, other.high), mul(high, other.low), mul(high, other.high));
    }

    private Interval reciprocal() {
        return low.equals(high)
                ? point(recip(low))
                : new Interval(recip(high), recip(low)).orElse(excludesZero(), ANYTHING);
    }

    private Interval power(Interval exponent) {
        if (!exponent.low.equals(exponent.high)) {
            return through(Op.LOG).times(exponent).through(Op.EXP);
        }
        Expr n = exponent.low;
        return hull(pow(low, n), pow(high, n), pow(nearestZero(), n))
                .orElse(
                        Exprs.or(
                                less(Exprs.ZERO, n),
                                Exprs.or(Exprs.lessEqual(Exprs.ZERO, low), less(high, Exprs.ZERO))),
                        ANYTHING);
    }

    /** Taylor's bound about the middle, since the second derivative is at most one. */
    private Interval wave(Op op) {
        Expr middle = mul(0.5, add(low, high));
        Expr radius = mul(0.5, sub(high, low));
        Expr slope = abs(Exprs.of(op == Op.SIN ? Op.COS : Op.SIN, middle));
        Expr reach = mul(radius, add(slope, mul(0.5, radius)));
        Expr value = Exprs.of(op, middle);
        return new Interval(max(constant(-1), sub(value, reach)), min(Exprs.ONE, add(value, reach)));
    }

    private Interval tangent() {
        return through(Op.TAN).orElse(wave(Op.COS).excludesZero(), ANYTHING);
    }

    private Interval choose(Interval then, Interval otherwise) {
        Interval either = new Interval(min(then.low, otherwise.low), max(then.high, otherwise.high));
        return then.orElse(excludesZero(), either.orElse(Exprs.or(low, high), otherwise));
    }
}
