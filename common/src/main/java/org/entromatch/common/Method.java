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
    /** Stochastic simulation of the diffusion, in which reactions are Gaussian noise. */
    SDE,
    /** Exact stochastic simulation of the jumps. */
    SSA,
    /** Jumps that fire many at a time where that changes nothing that matters, and singly where molecules are few. */
    LEAP,
    /** Many Gaussians, each moved by entropic matching. */
    MIXTURE,
    /** The master equation, on a finite set of states that grows until what leaks no longer matters. */
    FSP,
    /** Simulated paths, weighted by the data: a particle filter. */
    PARTICLE,
    /** A deterministic model whose values that vary between cells are integrated out, cell by cell. */
    MARGINAL;

    /** Whether the state is one Gaussian, or one point. */
    public boolean isGaussian() {
        return this == EM || this == EM_QUADRATURE || this == LNA || this == ODE;
    }

    public boolean isStochastic() {
        return this == SDE || this == SSA || this == LEAP;
    }

    /** The name that users type. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
