package org.entromatch.inference.internal.run.findings;

/**
 * A parameter's posterior beside its prior.
 *
 * @param widthRatio the posterior's 90 % interval over the prior's, on the scale on which the prior is stated
 * @param priorQuantile the prior's mass below the posterior's median
 * @param bound the bound on which the posterior presses, or NaN
 */
public record Movement(String parameter, double widthRatio, double priorQuantile, double bound) {
    public boolean isNarrowed() {
        return !(widthRatio > 0.7);
    }

    /** Whether the posterior is about as wide as the prior, and where the prior is. */
    public boolean isUndecided() {
        return !isNarrowed() && priorQuantile > 0.1 && priorQuantile < 0.9;
    }

    /** Whether the posterior lies far out in a tail of the prior, and not merely on its bound. */
    public boolean isSurprising() {
        return Double.isNaN(bound) && (priorQuantile < 0.005 || priorQuantile > 0.995);
    }
}
