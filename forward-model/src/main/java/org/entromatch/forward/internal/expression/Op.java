package org.entromatch.forward.internal.expression;

/** The operations of the expression graph. Those named SAFE or LOWERED occur only in derived expressions. */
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
    /** Two to the power that the lowest bits spell, with its bias. It occurs only in the last step of compiling. */
    BITS_AS_EXPONENT;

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
            case BITS_AS_EXPONENT -> Functions.bitsAsExponent(x[0]);
        };
    }
}
