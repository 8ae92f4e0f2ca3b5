package org.entromatch.common;

import java.util.Locale;

/** What the best point maximises. */
public enum Objective {
    /** Likelihood times prior, with lognormal and loguniform priors measured on the log scale. */
    POSTERIOR,
    /** The likelihood, within the priors' bounds. */
    LIKELIHOOD;

    /** The name that users type. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
