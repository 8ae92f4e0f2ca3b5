package org.entromatch.common;

import java.util.Locale;

/** How the search for the best point climbs. */
public enum Optimizer {
    /** Quasi-Newton steps along the gradient. */
    LBFGS,
    /** The simplex method. */
    NELDER_MEAD;

    /** The name that users type. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
