package org.entromatch.forward.internal.expression;

import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.exp;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.neg;
import static org.entromatch.forward.internal.expression.Exprs.recip;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Takes products apart. */
public final class Factors {
    private static final int LARGEST_POWER = 12;

    private Factors() {}

    /** Expressions whose product is the given one. */
    public static List<Expr> of(Expr product) {
        List<Expr> factors = new ArrayList<>();
        collect(product, factors);
        return factors;
    }

    public static Expr product(List<Expr> factors) {
        return factors.stream().reduce(Exprs.ONE, Exprs::mul);
    }

    /** The product of two noise coefficients, with {@code sqrt(x) sqrt(x)} as x, which is smooth at zero. */
    public static Expr withoutPairedRoots(Expr a, Expr b) {
        List<Expr> left = of(a);
        List<Expr> rest = new ArrayList<>();
        for (Expr factor : of(b)) {
            rest.add(factor.op() == Op.SQRT && left.remove(factor) ? factor.arg(0) : factor);
        }
        return mul(product(left), product(rest));
    }

    private static void collect(Expr node, List<Expr> factors) {
        if (node.op() == Op.MUL) {
            node.args().forEach(arg -> collect(arg, factors));
        } else if (node.op() == Op.NEG) {
            factors.add(constant(-1));
            collect(node.arg(0), factors);
        } else if (node.op() == Op.DIV) {
            collect(node.arg(0), factors);
            of(node.arg(1)).forEach(below -> factors.add(below.op() == Op.EXP ? exp(neg(below.arg(0))) : recip(below)));
        } else if (node.op() == Op.POW && node.arg(0).op() == Op.EXP) {
            factors.add(exp(mul(node.arg(0).arg(0), node.arg(1))));
        } else if (node.op() == Op.POW && isSmallCount(node.arg(1))) {
            Collections.nCopies((int) node.arg(1).value(), node.arg(0)).forEach(base -> collect(base, factors));
        } else {
            factors.add(node);
        }
    }

    private static boolean isSmallCount(Expr n) {
        return n.isConstant() && n.value() == Math.rint(n.value()) && n.value() > 0 && n.value() <= LARGEST_POWER;
    }
}
