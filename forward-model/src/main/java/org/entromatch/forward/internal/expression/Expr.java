package org.entromatch.forward.internal.expression;

import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * An immutable node of the expression graph. Nodes are hash-consed: equal expressions are one object, so shared
 * terms are computed once and comparing is cheap. {@link Exprs} builds them and {@link Graphs} walks them.
 */
public final class Expr {
    private static final Map<Expr, WeakReference<Expr>> INTERNED = new WeakHashMap<>();

    private final Op op;
    private final List<Expr> args;
    private final double value;
    private final String name;
    private final long fingerprint;

    private Expr(Op op, List<Expr> args, double value, String name) {
        this.op = op;
        this.args = args;
        this.value = value;
        this.name = name;
        long hash = mix(mix(op.name().hashCode(), Double.doubleToLongBits(value)), name.hashCode());
        for (Expr arg : args) {
            hash = mix(hash, arg.fingerprint);
        }
        fingerprint = hash;
    }

    static Expr intern(Op op, List<Expr> args, double value, String name) {
        Expr fresh = new Expr(op, args, value, name);
        synchronized (INTERNED) {
            WeakReference<Expr> reference = INTERNED.get(fresh);
            Expr known = reference == null ? null : reference.get();
            if (known != null) {
                return known;
            }
            INTERNED.put(fresh, new WeakReference<>(fresh));
            return fresh;
        }
    }

    private static long mix(long hash, long next) {
        long mixed = (hash * 31 + next) * 0x9E3779B97F4A7C15L;
        return mixed ^ (mixed >>> 29);
    }

    public Op op() {
        return op;
    }

    public List<Expr> args() {
        return args;
    }

    public Expr arg(int index) {
        return args.get(index);
    }

    /** The value of a constant. */
    public double value() {
        return value;
    }

    /** The name of a symbol. */
    public String name() {
        return name;
    }

    public boolean isConstant() {
        return op == Op.CONSTANT;
    }

    public boolean is(double constant) {
        return isConstant() && value == constant;
    }

    /** Depends on structure alone, so that operands are ordered, and rounded, alike in every run. */
    long fingerprint() {
        return fingerprint;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Expr that
                && fingerprint == that.fingerprint
                && op == that.op
                && Double.compare(value, that.value) == 0
                && name.equals(that.name)
                && sameArgs(that);
    }

    @SuppressWarnings("ReferenceEquality") // Arguments are interned, and a deep comparison takes exponential time.
    private boolean sameArgs(Expr that) {
        for (int i = 0; i < args.size(); i++) {
            if (args.get(i) != that.args.get(i)) {
                return false;
            }
        }
        return true;
    }

    @Override
    public int hashCode() {
        return Long.hashCode(fingerprint);
    }

    @Override
    public String toString() {
        if (args.isEmpty()) {
            return isConstant() ? Double.toString(value) : name;
        }
        return op + args.toString();
    }
}
