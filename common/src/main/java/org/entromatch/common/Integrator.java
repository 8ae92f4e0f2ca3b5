package org.entromatch.common;

import java.util.Locale;

/** The solver of the moment equations. */
public enum Integrator {
    /** Runge-Kutta, changing to the stiff solver and back as the equations require. */
    AUTO,
    RUNGE_KUTTA,
    STIFF,
    /** For simulation only: it has no gradient. */
    ADAMS_MOULTON;

    /** The name that users type. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
