package org.entromatch.forward.stability;

import java.util.Locale;

/** The stability class of a network at some parameter values. */
public enum Regime {
    /** One stable fixed point, approached directly. */
    STABLE,
    /** One stable fixed point, approached in damped oscillations. */
    DAMPED,
    /** No stable fixed point, and one that oscillations grow away from. */
    OSCILLATING,
    /** Several stable fixed points. */
    MULTISTABLE,
    /** No stable fixed point, and one that neither attracts nor repels to first order. */
    MARGINAL,
    /** Only fixed points that repel without oscillating. */
    UNSTABLE,
    /** No fixed point was found. */
    NONE;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
