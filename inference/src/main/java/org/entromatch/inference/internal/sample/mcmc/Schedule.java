package org.entromatch.inference.internal.sample.mcmc;

/**
 * How long to sample.
 *
 * @param warmup iterations of each chain, or {@link #AUTOMATIC} to stop when the tuning has settled
 * @param draws kept from each chain, or {@link #AUTOMATIC} to go on until the chains have converged
 */
public record Schedule(int chains, int warmup, int draws) {
    public static final int AUTOMATIC = -1;
    public static final Schedule DEFAULT = new Schedule(4, AUTOMATIC, AUTOMATIC);
    /** The cap on an automatic run, for each chain. */
    public static final int MAX_DRAWS = 10_000;

    public int drawsOr(int unlessGiven) {
        return draws == AUTOMATIC ? unlessGiven : draws;
    }
}
