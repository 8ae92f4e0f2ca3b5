package org.entromatch.common;

import java.util.Locale;

/** How a fit explores the posterior. */
public enum Sampler {
    /** Independence proposals where they suit, sequential Monte Carlo where optima rival each other, and else NUTS. */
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
    NONE,
    /** Proposals from a fit to the whole posterior, with a step of NUTS now and then. */
    INDEPENDENCE,
    /** Adaptive importance sampling, which needs no gradient and takes a likelihood that is only estimated. */
    IMPORTANCE;

    /** The name that users type. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
