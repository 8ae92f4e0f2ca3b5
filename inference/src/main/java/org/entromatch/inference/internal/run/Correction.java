package org.entromatch.inference.internal.run;

import java.util.Locale;

/** Whether a fit measures and corrects the bias of its approximation. */
public enum Correction {
    OFF;

    public static final Correction DEFAULT = OFF;

    /** The name that users type. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
