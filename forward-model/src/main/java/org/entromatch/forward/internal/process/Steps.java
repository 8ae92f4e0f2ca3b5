package org.entromatch.forward.internal.process;

/**
 * How finely time is cut. An interval has equal pieces no longer than {@code longest}, and each piece has
 * {@code refinement} steps. Exact jumps need none.
 *
 * @param coupling how many finer increments of a diffusion are summed into each, which makes a path follow that of a
 *     finer grid
 * @param share of a path's shortest time scale, which a leap or a step beside jumps may take
 */
public record Steps(double longest, int refinement, int coupling, double share) {
    /** Past this, the error of a leap no longer falls with its square. */
    private static final double LARGEST_SHARE = 0.7;

    /**
     * Steps whose share moves no spread by more than this tolerance, in standard deviations. For a species that relaxes,
     * that error is at most a twelfth of the share's square.
     */
    public static Steps within(double longest, double tolerance) {
        return new Steps(longest, 1, 1, Math.min(LARGEST_SHARE, Math.sqrt(12 * tolerance)));
    }

    public double step() {
        return longest / refinement;
    }

    public Steps refined(int parts, int summed) {
        return new Steps(longest, parts, summed, share);
    }

    /** With every step so many times as long. */
    public Steps times(double factor) {
        return new Steps(factor * step(), 1, 1, Math.min(LARGEST_SHARE, factor * share));
    }

    /** With every step cut in two, however short its interval is. */
    public Steps halved() {
        return new Steps(longest, 2 * refinement, 1, share / 2);
    }

    /** In an interval. */
    public long count(double interval) {
        return Math.max(1, (long) Math.ceil(interval / longest - 1e-9)) * refinement;
    }
}
