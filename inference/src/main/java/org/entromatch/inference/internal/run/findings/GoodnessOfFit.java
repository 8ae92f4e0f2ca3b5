package org.entromatch.inference.internal.run.findings;

import java.util.Locale;

/** Whether the fitted model reproduces the data. The verdict on the approximation is another matter. */
public enum GoodnessOfFit {
    FITS,
    MISFIT,
    /**
     * The Gaussian approximation matches the data where the model's simulations do not, so the model is not to blame.
     */
    INCONCLUSIVE,
    UNCHECKED;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
