package org.entromatch.forward.internal.closure;

import org.entromatch.forward.internal.expression.Expr;

/** {@code <g> = g(m)}: the linear noise approximation, and the rate equations. */
final class AtMean extends Closure {
    AtMean(SymbolicGaussian gaussian) {
        super(gaussian);
    }

    @Override
    Expr averageTerm(Expr term) {
        return term;
    }
}
