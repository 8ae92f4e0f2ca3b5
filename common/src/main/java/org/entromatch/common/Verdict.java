package org.entromatch.common;

import java.util.Locale;

/** How far the approximation behind a fit can be trusted. It says nothing of whether the model fits the data. */
public enum Verdict {
    /** It was measured, and its error does not matter. */
    ACCURATE,
    /** Its error mattered, and the results are corrected for it. */
    CORRECTED,
    /** The intervals may miss the truth. */
    UNRELIABLE,
    /** Nothing was measured. */
    UNCHECKED;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
