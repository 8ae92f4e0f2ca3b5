package org.entromatch.common;

import java.util.Locale;

/** How a fit explores the posterior. */
public enum Sampler {
    /** NUTS, or sequential Monte Carlo when the search finds rival optima of comparable mass. */
    AUTO,
    /** The no-U-turn sampler, with a dense metric. */
    NUTS,
    /** Adaptive random-walk Metropolis. */
    METROPOLIS,
    /** Tempered sequential Monte Carlo from the prior. It weighs separate modes, and gives the evidence. */
    SMC,
    /** Independent draws from the Gaussian at the mode. */
    LAPLACE,
    /** No draws: the best point alone. */
    NONE;

    /** The name that users type. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
