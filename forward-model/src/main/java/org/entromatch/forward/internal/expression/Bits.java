package org.entromatch.forward.internal.expression;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.div;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.polynomial;
import static org.entromatch.forward.internal.expression.Exprs.square;
import static org.entromatch.forward.internal.expression.Exprs.sub;

import java.util.Arrays;

/** Expressions on the 64 bits of a number, from which lanes get their random numbers and logarithms. */
public final class Bits {
    private static final int MANTISSA = 52;
    private static final long ROOT_OF_HALF = Double.doubleToLongBits(Math.sqrt(0.5));

    /** A sum with this has no room for a fraction. */
    private static final double ROUNDER = 0x1.8p52;

    private Bits() {}

    public static Expr xor(Expr a, Expr b) {
        return Exprs.of(Op.BITS_XOR, a, b);
    }

    public static Expr plus(Expr a, Expr b) {
        return Exprs.of(Op.BITS_ADD, a, b);
    }

    public static Expr left(Expr a, int distance) {
        return Exprs.of(Op.BITS_LEFT, a, constant(distance));
    }

    public static Expr right(Expr a, int distance) {
        return Exprs.of(Op.BITS_RIGHT, a, constant(distance));
    }

    public static Expr rotated(Expr a, int distance) {
        return Exprs.of(Op.BITS_OR, left(a, distance), right(a, Long.SIZE - distance));
    }

    public static Expr lowest(Expr a, int count) {
        return Exprs.of(Op.BITS_AND, a, pattern((1L << count) - 1));
    }

    /** The whole number below 2^52 that the bits spell, less an offset. */
    public static Expr number(Expr bits, double offset) {
        return sub(Exprs.of(Op.BITS_OR, bits, constant(0x1p52)), constant(0x1p52 + offset));
    }

    /** The nearest whole number. */
    public static Expr nearest(Expr x) {
        return sub(add(x, constant(ROUNDER)), constant(ROUNDER));
    }

    /**
     * The logarithm of {@code x / 2^scale}, for an x that is positive, finite and not subnormal. Each term of the series
     * adds a digit and a half; five leave an error of 1e-9, and ten only rounding.
     */
    public static Expr logarithm(Expr x, int scale, int terms) {
        Expr shifted = plus(x, pattern(Double.doubleToLongBits(1) - ROOT_OF_HALF));
        Expr exponent = number(right(shifted, MANTISSA), Double.MAX_EXPONENT + scale);
        Expr nearOne = plus(lowest(shifted, MANTISSA), pattern(ROOT_OF_HALF));
        Expr s = div(sub(nearOne, Exprs.ONE), add(nearOne, Exprs.ONE));
        double[] series = new double[terms];
        Arrays.setAll(series, i -> 2.0 / (2 * i + 1));
        return add(mul(Math.log(2), exponent), mul(s, polynomial(square(s), series)));
    }

    private static Expr pattern(long bits) {
        return constant(Double.longBitsToDouble(bits));
    }
}
