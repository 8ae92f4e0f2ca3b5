package org.entromatch.forward.internal.master;

/**
 * The LU factors of a banded matrix whose entries off the diagonal are minus the rates between states.
 *
 * <p>Each pivot is taken from its column's sum (Grassmann, Taksar and Heyman 1985), so nothing is subtracted and small
 * probabilities keep their relative accuracy. EJML's sparse LU offers no such pivots. One thread's.
 */
interface BandLu {
    /** For edges that reach so far to later and to earlier states. */
    static BandLu of(int size, int below, int above) {
        return Math.max(below, above) <= NarrowBandLu.WIDTH
                ? new NarrowBandLu(size)
                : new WideBandLu(size, below, above);
    }

    /** The length of the array that holds the band. */
    double entries();

    /** Where in it the rate from one state to another lies. */
    int place(int source, int target);

    /** Whether {@link #factor} puts its factors in place of the band, and keeps it. */
    boolean overwritesBand();

    /** Each column's sum may be overwritten. */
    void factor(double[] band, double[] sums);

    /** In place. */
    void solve(double[] x);

    /** In place. */
    void solveTransposed(double[] x);

    /** In nanoseconds, about. */
    double workOfFactors();

    double workOfSolve();
}
