package org.entromatch.common;

import java.util.Locale;

/** How far the approximation behind a fit can be trusted. It says nothing of whether the model fits the data. */
public enum Verdict {
    /** The posterior rests on the exact likelihood, and the Gaussian one gave the same within 0.3 sd. */
    ACCURATE,
    /** The posterior rests on the exact likelihood, and the Gaussian one lay further off or could not be computed. */
    CORRECTED,
    /** The posterior rests on an approximation without its bias. Its intervals are honest, and may be wider than exact ones. */
    APPROXIMATE,
    /** The intervals may miss the truth. */
    UNRELIABLE,
    /** Nothing was measured. */
    UNCHECKED;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
