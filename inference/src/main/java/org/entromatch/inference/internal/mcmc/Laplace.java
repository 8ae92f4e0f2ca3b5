package org.entromatch.inference.internal.mcmc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.LogDensity;
import org.entromatch.inference.internal.work.Work;

/** Independent draws from the Gaussian at a mode, and a check of how well it stands for the density. */
public final class Laplace {
    private static final int DRAWS = 1000;
    private static final int PROBES = 40;

    private Laplace() {}

    /** Each draw's {@code lp} is the approximation's, which agrees with the target at the mode. */
    public static Draws sample(Supplier<LogDensity> target, Gaussian approximation, Schedule schedule, Work work) {
        double peak = target.get().at(approximation.mean(), null);
        List<Chain> chains = work.runner().map(schedule.chains(), chain -> {
            RandomGenerator random = work.random(chain);
            List<double[]> draws = new ArrayList<>();
            List<Statistics> statistics = new ArrayList<>();
            for (int i = 0; i < schedule.drawsOr(DRAWS); i++) {
                double[] whitened = Vectors.standardNormal(approximation.dimension(), random);
                double lp = peak - 0.5 * Vectors.dot(whitened, whitened);
                draws.add(approximation.move(approximation.mean(), 1, whitened));
                statistics.add(new Statistics(lp, 1, 0, 0, 0, false, -lp));
            }
            return new Chain(draws, statistics);
        });
        return new Draws(chains, approximation.covariance(), 0, 0);
    }

    /** The sd of the log ratio of target to approximation over some draws: 0 for a Gaussian, above 1 for a poor fit. */
    public static double misfit(Supplier<LogDensity> target, Draws draws) {
        LogDensity density = target.get();
        Chain chain = draws.chains().get(0);
        double[] ratios = new double[Math.min(PROBES, draws.perChain())];
        Arrays.setAll(
                ratios,
                i -> density.at(chain.draws().get(i), null)
                        - chain.statistics().get(i).lp());
        double sd = Math.sqrt(StatUtils.variance(ratios));
        return Double.isNaN(sd) ? Double.POSITIVE_INFINITY : sd;
    }
}
