package org.entromatch.inference.internal.sample.mcmc;

import java.util.List;
import java.util.stream.IntStream;

/** The diagnostics of all coordinates. */
public record Convergence(List<Mixing> coordinates, long stuckChains) {
    public static final double MAX_RHAT = 1.01;
    public static final double MIN_ESS = 400;

    private static final double TOLERABLE_DIVERGENCES = 0.002;

    public static Convergence of(Draws draws) {
        int dimension = draws.isEmpty() ? 0 : draws.chains().get(0).draws().get(0).length;
        return new Convergence(
                IntStream.range(0, dimension)
                        .mapToObj(i -> Mixing.of(draws.column(i)))
                        .toList(),
                draws.chains().stream().filter(Chain::isStuck).count());
    }

    /** The largest. */
    public double rhat() {
        return coordinates.stream().mapToDouble(Mixing::rhat).reduce(0, Math::max);
    }

    /** The smallest bulk or tail effective sample size. */
    public double ess() {
        return coordinates.stream()
                .mapToDouble(mixing -> Math.min(mixing.bulkEss(), mixing.tailEss()))
                .reduce(Double.POSITIVE_INFINITY, Math::min);
    }

    /** Whether the chains agree and hold enough independent draws. */
    public boolean mixed() {
        return rhat() < MAX_RHAT && ess() >= MIN_ESS && stuckChains == 0;
    }

    static boolean divergesOften(Draws draws) {
        return draws.divergences() > TOLERABLE_DIVERGENCES * draws.chains().size() * draws.perChain();
    }
}
