package org.entromatch.common;

import java.util.Locale;

/** Whether a fit measures and corrects the bias of its approximation. */
public enum Correction {
    /** Measures it, and corrects where it matters. */
    AUTO,
    /** Corrects however small it is, and whatever that costs. */
    ON,
    OFF;

    /** The name that users type. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
