package org.entromatch.inference.internal.mcmc;

/**
 * The worst diagnostics over all coordinates.
 *
 * @param ess the smallest bulk or tail effective sample size
 */
public record Convergence(double rhat, double ess, long stuckChains) {
    public static final double MOST_RHAT = 1.01;
    public static final double LEAST_ESS = 400;
    private static final double TOLERABLE_DIVERGENCES = 0.002;

    public static Convergence of(Draws draws) {
        double rhat = 0;
        double ess = Double.POSITIVE_INFINITY;
        for (int i = 0; i < draws.chains().get(0).draws().get(0).length; i++) {
            double[][] column = draws.column(i);
            rhat = Math.max(rhat, Diagnostics.rhat(column));
            ess = Math.min(ess, Math.min(Diagnostics.bulkEss(column), Diagnostics.tailEss(column)));
        }
        return new Convergence(
                rhat, ess, draws.chains().stream().filter(Chain::isStuck).count());
    }

    /** Whether the chains agree and hold enough independent draws. */
    public boolean mixed() {
        return rhat < MOST_RHAT && ess >= LEAST_ESS && stuckChains == 0;
    }

    static boolean divergesOften(Draws draws) {
        return draws.divergences() > TOLERABLE_DIVERGENCES * draws.chains().size() * draws.perChain();
    }
}
