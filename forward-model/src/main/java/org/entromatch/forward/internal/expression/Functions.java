package org.entromatch.forward.internal.expression;

import org.apache.commons.math3.special.Gamma;

/** What the operations compute. Generated code calls these, so folding and running agree. Truth is 1 or 0. */
public final class Functions {
    /** Below this a base counts as zero in a derivative, whose negative powers would overflow. */
    public static final double TINY = 1e-50;

    private Functions() {}

    /** A negative base under a fractional exponent counts as zero: it is a solver's error about zero. */
    public static double pow(double base, double exponent) {
        return Math.pow(base < 0 && exponent != Math.rint(exponent) ? 0 : base, exponent);
    }

    /** The power {@code base^exponent}, given the next higher one; zero where it would be infinite. */
    public static double loweredPow(double higher, double base, double exponent) {
        if (base > TINY && higher > Double.MIN_NORMAL) {
            return higher / base;
        }
        boolean singular = Math.abs(base) <= TINY || (base < 0 && exponent != Math.rint(exponent));
        return singular && exponent < 0 ? 0 : pow(base, exponent);
    }

    public static double sqrt(double x) {
        return x < 0 ? 0 : Math.sqrt(x);
    }

    public static double safeLog(double x) {
        return x <= 0 ? 0 : Math.log(x);
    }

    public static double safeRecip(double x) {
        return x <= TINY ? 0 : 1 / x;
    }

    public static double safeMul(double weight, double x) {
        return weight == 0 ? 0 : weight * x;
    }

    public static double less(double a, double b) {
        return a < b ? 1 : 0;
    }

    public static double lessEqual(double a, double b) {
        return a <= b ? 1 : 0;
    }

    public static double equal(double a, double b) {
        return a == b ? 1 : 0;
    }

    public static double ifElse(double condition, double then, double otherwise) {
        return condition != 0 ? then : otherwise;
    }

    public static double ifLess(double a, double b, double then, double otherwise) {
        return a < b ? then : otherwise;
    }

    /** In whole-number arithmetic, since the JIT turns a comparison into a branch, which chance makes unpredictable. */
    public static double ifNegative(double x, double then, double otherwise) {
        // The two signs leave out minus zero and NaN.
        long below = Double.doubleToRawLongBits(x) - 1;
        long mask = (below & (below + (1L << 52))) >> 63;
        return Double.longBitsToDouble(
                (Double.doubleToRawLongBits(then) & mask) | (Double.doubleToRawLongBits(otherwise) & ~mask));
    }

    public static double logGamma(double x) {
        return Gamma.logGamma(x);
    }
}
