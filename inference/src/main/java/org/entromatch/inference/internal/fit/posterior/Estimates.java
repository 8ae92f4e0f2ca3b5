package org.entromatch.inference.internal.fit.posterior;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.Estimate;
import org.entromatch.common.internal.Quantiles;
import org.entromatch.inference.internal.sample.mcmc.Convergence;
import org.entromatch.inference.internal.sample.mcmc.Diagnostics;
import org.entromatch.inference.internal.sample.mcmc.Draws;
import org.entromatch.inference.internal.sample.mcmc.Mixing;

/** From draws to the rows of a summary. */
public final class Estimates {
    private Estimates() {}

    /** One row for each parameter. The best point and the draws are in the units as written. */
    public static List<Estimate> of(List<String> names, double[] best, Draws draws, Convergence diagnostics) {
        return IntStream.range(0, names.size())
                .mapToObj(i -> draws.isEmpty()
                        ? withoutDraws(names.get(i), best[i])
                        : of(
                                names.get(i),
                                best[i],
                                draws.column(i),
                                diagnostics.coordinates().get(i)))
                .toList();
    }

    /** The row of any quantity, from its values by chain and then draw. */
    public static Estimate of(String name, double best, double[][] chains) {
        return chains.length == 0 ? withoutDraws(name, best) : of(name, best, chains, Mixing.of(chains));
    }

    private static Estimate withoutDraws(String name, double best) {
        double none = Double.NaN;
        return new Estimate(name, best, none, none, none, none, none, none, none, none, none);
    }

    private static Estimate of(String name, double best, double[][] chains, Mixing mixing) {
        double[] sorted = Diagnostics.sorted(chains);
        return new Estimate(
                name,
                best,
                StatUtils.mean(sorted),
                Math.sqrt(StatUtils.variance(sorted)),
                Quantiles.at(sorted, 0.05),
                Quantiles.at(sorted, 0.5),
                Quantiles.at(sorted, 0.95),
                mixing.rhat(),
                mixing.bulkEss(),
                mixing.tailEss(),
                Diagnostics.mcse(chains));
    }
}
