package org.entromatch.forward.internal.sbml;

import static org.entromatch.forward.internal.expression.Exprs.abs;
import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.div;
import static org.entromatch.forward.internal.expression.Exprs.exp;
import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.less;
import static org.entromatch.forward.internal.expression.Exprs.log;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.neg;
import static org.entromatch.forward.internal.expression.Exprs.pow;
import static org.entromatch.forward.internal.expression.Exprs.recip;
import static org.entromatch.forward.internal.expression.Exprs.sqrt;
import static org.entromatch.forward.internal.expression.Exprs.square;
import static org.entromatch.forward.internal.expression.Exprs.sub;

import org.apache.commons.math3.util.CombinatoricsUtils;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Op;
import org.jspecify.annotations.Nullable;

/** The functions of one argument that MathML and PEtab name, in terms of the graph's few operations. */
public final class Elementary {
    private Elementary() {}

    /** The function of that name, applied; null for an unknown name. */
    public static @Nullable Expr apply(String name, Expr x) {
        return switch (name) {
            case "abs" -> abs(x);
            case "exp" -> exp(x);
            case "ln" -> log(x);
            case "floor" -> floor(x);
            case "ceiling" -> neg(floor(neg(x)));
            case "factorial" -> factorial(x);
            case "not" -> Exprs.not(x);
            case "sin" -> Exprs.of(Op.SIN, x);
            case "cos" -> Exprs.of(Op.COS, x);
            case "tan" -> Exprs.of(Op.TAN, x);
            case "sec" -> recip(Exprs.of(Op.COS, x));
            case "csc" -> recip(Exprs.of(Op.SIN, x));
            case "cot" -> recip(Exprs.of(Op.TAN, x));
            case "sinh" -> sinh(x);
            case "cosh" -> cosh(x);
            case "tanh" -> Exprs.of(Op.TANH, x);
            case "sech" -> recip(cosh(x));
            case "csch" -> recip(sinh(x));
            case "coth" -> recip(Exprs.of(Op.TANH, x));
            case "arcsin" -> Exprs.of(Op.ASIN, x);
            case "arccos" -> Exprs.of(Op.ACOS, x);
            case "arctan" -> Exprs.of(Op.ATAN, x);
            case "arcsec" -> Exprs.of(Op.ACOS, recip(x));
            case "arccsc" -> Exprs.of(Op.ASIN, recip(x));
            case "arccot" -> Exprs.of(Op.ATAN, recip(x));
            case "arcsinh" -> arcsinh(x);
            case "arccosh" -> arccosh(x);
            case "arctanh" -> arctanh(x);
            case "arcsech" -> arccosh(recip(x));
            case "arccsch" -> arcsinh(recip(x));
            case "arccoth" -> arctanh(recip(x));
            default -> null;
        };
    }

    public static Expr logarithm(Expr x, Expr base) {
        return x.isConstant() && base.is(10) ? constant(Math.log10(x.value())) : div(log(x), log(base));
    }

    /** An odd root keeps the sign. */
    static Expr root(Expr x, Expr degree) {
        Expr exponent = recip(degree);
        return degree.isConstant() && degree.value() % 2 == 1
                ? ifElse(less(x, Exprs.ZERO), neg(pow(neg(x), exponent)), pow(x, exponent))
                : pow(x, exponent);
    }

    /** Division that rounds towards zero. */
    static Expr quotient(Expr a, Expr b) {
        Expr ratio = div(a, b);
        return ifElse(less(ratio, Exprs.ZERO), neg(floor(neg(ratio))), floor(ratio));
    }

    private static Expr floor(Expr x) {
        return Exprs.of(Op.FLOOR, x);
    }

    /** Written with tanh, since a difference of exponentials cancels near zero. */
    private static Expr sinh(Expr x) {
        return mul(Exprs.of(Op.TANH, x), cosh(x));
    }

    private static Expr cosh(Expr x) {
        return mul(0.5, add(exp(x), exp(neg(x))));
    }

    private static Expr arcsinh(Expr x) {
        Expr radius = sqrt(add(square(x), Exprs.ONE));
        return ifElse(less(x, Exprs.ZERO), neg(log(sub(radius, x))), log(add(radius, x)));
    }

    private static Expr arccosh(Expr x) {
        return log(add(x, sqrt(sub(square(x), Exprs.ONE))));
    }

    private static Expr arctanh(Expr x) {
        return mul(0.5, log(div(add(Exprs.ONE, x), sub(Exprs.ONE, x))));
    }

    /** Stirling's series, rounded: exact up to 14!, and good to ten digits beyond. */
    private static Expr factorial(Expr n) {
        if (n.isConstant() && n.value() >= 0 && n.value() <= 170 && n.value() == Math.rint(n.value())) {
            return constant(CombinatoricsUtils.factorialDouble((int) n.value()));
        }
        Expr z = add(n, Exprs.ONE);
        Expr series = Exprs.ZERO;
        for (double divisor : new double[] {-1680, 1260, -360, 12}) {
            series = add(constant(1 / divisor), div(series, square(z)));
        }
        Expr logGamma = add(sub(mul(sub(z, constant(0.5)), log(z)), z), div(series, z));
        return floor(add(constant(0.5), mul(Math.sqrt(2 * Math.PI), exp(logGamma))));
    }
}
