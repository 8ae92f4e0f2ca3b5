package org.entromatch.common;

import java.util.Locale;

/** How a model's distribution is carried through time. */
public enum Method {
    /** Entropic matching, with averages expanded to second order about the mean. */
    EM,
    /** Entropic matching, with the Gaussian averages themselves. */
    EM_QUADRATURE,
    /** The linear noise approximation. */
    LNA,
    /** The rate equations, without noise. */
    ODE,
    /** Stochastic simulation of the diffusion. */
    SDE,
    /** Exact stochastic simulation of the jumps. */
    SSA;

    public boolean isStochastic() {
        return this == SDE || this == SSA;
    }

    /** The name that users type. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
