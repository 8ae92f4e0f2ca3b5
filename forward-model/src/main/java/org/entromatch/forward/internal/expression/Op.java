package org.entromatch.forward.internal.expression;

/**
 * The operations of the expression graph. Those named SAFE or LOWERED occur only in derived expressions. Those after IF
 * occur only in code for lanes, and have no derivative.
 */
public enum Op {
    CONSTANT,
    SYMBOL,
    ADD,
    SUB,
    MUL,
    DIV,
    NEG,
    POW,
    /** {@code b^c}, where the first argument is {@code b^(c+1)} and only saves work. */
    LOWERED_POW,
    SQRT,
    EXP,
    LOG,
    SAFE_LOG,
    SAFE_RECIP,
    SAFE_MUL,
    SIN,
    COS,
    TAN,
    TANH,
    ASIN,
    ACOS,
    ATAN,
    ABS,
    MIN,
    MAX,
    FLOOR,
    LESS,
    LESS_EQUAL,
    EQUAL,
    IF,
    /** The second argument where the first is below zero, and else the third, chosen without a branch. */
    IF_NEGATIVE,
    /** IF and LESS in one. */
    IF_LESS,
    LOG_GAMMA,
    BITS_AND,
    BITS_OR,
    BITS_XOR,
    BITS_ADD,
    BITS_LEFT,
    BITS_RIGHT;

    /** Whether it takes the 64 bits of its arguments for whole numbers. A shift's distance is an ordinary constant. */
    public boolean isOnBits() {
        return compareTo(BITS_AND) >= 0;
    }

    /** Whether the result changes only in jumps, and so has no derivative. */
    public boolean isPiecewiseConstant() {
        return this == FLOOR || this == LESS || this == LESS_EQUAL || this == EQUAL;
    }

    double apply(double[] x) {
        return switch (this) {
            case CONSTANT, SYMBOL -> throw new IllegalStateException(this + " has no arguments");
            case ADD -> x[0] + x[1];
            case SUB -> x[0] - x[1];
            case MUL -> x[0] * x[1];
            case DIV -> x[0] / x[1];
            case NEG -> -x[0];
            case POW -> Functions.pow(x[0], x[1]);
            case LOWERED_POW -> Functions.loweredPow(x[0], x[1], x[2]);
            case SQRT -> Functions.sqrt(x[0]);
            case EXP -> Math.exp(x[0]);
            case LOG -> Math.log(x[0]);
            case SAFE_LOG -> Functions.safeLog(x[0]);
            case SAFE_RECIP -> Functions.safeRecip(x[0]);
            case SAFE_MUL -> Functions.safeMul(x[0], x[1]);
            case SIN -> Math.sin(x[0]);
            case COS -> Math.cos(x[0]);
            case TAN -> Math.tan(x[0]);
            case TANH -> Math.tanh(x[0]);
            case ASIN -> Math.asin(x[0]);
            case ACOS -> Math.acos(x[0]);
            case ATAN -> Math.atan(x[0]);
            case ABS -> Math.abs(x[0]);
            case MIN -> Math.min(x[0], x[1]);
            case MAX -> Math.max(x[0], x[1]);
            case FLOOR -> Math.floor(x[0]);
            case LESS -> Functions.less(x[0], x[1]);
            case LESS_EQUAL -> Functions.lessEqual(x[0], x[1]);
            case EQUAL -> Functions.equal(x[0], x[1]);
            case IF -> Functions.ifElse(x[0], x[1], x[2]);
            case IF_NEGATIVE -> Functions.ifNegative(x[0], x[1], x[2]);
            case IF_LESS -> Functions.ifLess(x[0], x[1], x[2], x[3]);
            case LOG_GAMMA -> Functions.logGamma(x[0]);
            case BITS_AND -> Double.longBitsToDouble(bits(x[0]) & bits(x[1]));
            case BITS_OR -> Double.longBitsToDouble(bits(x[0]) | bits(x[1]));
            case BITS_XOR -> Double.longBitsToDouble(bits(x[0]) ^ bits(x[1]));
            case BITS_ADD -> Double.longBitsToDouble(bits(x[0]) + bits(x[1]));
            case BITS_LEFT -> Double.longBitsToDouble(bits(x[0]) << (int) x[1]);
            case BITS_RIGHT -> Double.longBitsToDouble(bits(x[0]) >>> (int) x[1]);
        };
    }

    private static long bits(double x) {
        return Double.doubleToRawLongBits(x);
    }
}
