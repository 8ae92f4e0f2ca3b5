package org.entromatch.common;

import java.util.Locale;

/** A way to fit that a study compares with others. */
public enum Contender {
    ODE(Method.ODE),
    LNA(Method.LNA),
    EM(Method.EM),
    EM_QUADRATURE(Method.EM_QUADRATURE),
    /** What {@code fit} does by default. */
    EM_CORRECTED(Method.EM),
    MIXTURE(Method.MIXTURE),
    FSP(Method.FSP),
    PARTICLE(Method.PARTICLE),
    MARGINAL(Method.MARGINAL);

    private final Method method;

    Contender(Method method) {
        this.method = method;
    }

    public Method method() {
        return method;
    }

    /** The name that users type. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
