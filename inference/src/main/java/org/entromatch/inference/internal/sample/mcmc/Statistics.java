package org.entromatch.inference.internal.sample.mcmc;

/**
 * What a sampler knows about one draw, as Stan reports it. Other samplers than NUTS leave zeros where they have nothing.
 *
 * @param lp the log density in unconstrained space
 * @param acceptStat the mean probability of acceptance
 * @param energy the Hamiltonian at the draw
 */
public record Statistics(
        double lp,
        double acceptStat,
        double stepSize,
        int treeDepth,
        int leapfrogs,
        boolean divergent,
        double energy) {}
