package org.entromatch.forward.internal.observation;

import static org.entromatch.forward.internal.expression.Exprs.exp;
import static org.entromatch.forward.internal.expression.Exprs.log;

import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Op;

/** The scale on which a measurement is compared with a Gaussian. */
public enum WorkingScale {
    LINEAR,
    LOG;

    public double apply(double value) {
        return this == LOG ? Math.log(value) : value;
    }

    public Expr apply(Expr value) {
        return this == LOG ? log(value) : value;
    }

    public double invert(double scaled) {
        return this == LOG ? Math.exp(scaled) : scaled;
    }

    public Expr invert(Expr scaled) {
        return this == LINEAR ? scaled : scaled.op() == Op.LOG ? scaled.arg(0) : exp(scaled);
    }

    /** The logarithm of the scale's derivative. */
    public double logJacobian(double value) {
        return this == LOG ? -Math.log(value) : 0;
    }
}
