package org.entromatch.inference.internal.run;

import java.util.Locale;

/** How far the approximation behind a fit can be trusted. It says nothing of whether the model fits the data. */
public enum Verdict {
    ACCURATE,
    CORRECTED,
    UNRELIABLE,
    UNCHECKED;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
