package org.entromatch.inference.internal.sample.mcmc;

/** The {@link Diagnostics} by which one quantity's chains are judged. */
public record Mixing(double rhat, double bulkEss, double tailEss) {
    public static Mixing of(double[][] chains) {
        return Diagnostics.mixing(chains);
    }
}
