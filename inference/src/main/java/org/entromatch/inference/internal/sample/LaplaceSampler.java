package org.entromatch.inference.internal.sample;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.Sampler;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Vectors;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.sample.mcmc.Chain;
import org.entromatch.inference.internal.sample.mcmc.Draws;
import org.entromatch.inference.internal.sample.mcmc.Statistics;

/**
 * Independent draws from the Gaussian at the mode. Each draw's {@code lp} is that Gaussian's, which agrees with the
 * target at the mode.
 */
record LaplaceSampler() implements PosteriorSampler {
    private static final int DRAWS = 1000;
    private static final int PROBES = 40;

    @Override
    public Sampler name() {
        return Sampler.LAPLACE;
    }

    @Override
    public boolean needsGradient() {
        return false;
    }

    @Override
    public Sampled sample(SamplingTask task, Work work) {
        Gaussian gaussian = task.approximation();
        double peak = task.density().get().at(gaussian.mean(), null);
        List<Chain> chains = work.runner().map(task.schedule().chains(), chain -> {
            RandomGenerator random = work.random(chain);
            List<double[]> draws = new ArrayList<>();
            List<Statistics> statistics = new ArrayList<>();
            for (int i = 0; i < task.schedule().drawsOr(DRAWS); i++) {
                double[] whitened = Vectors.standardNormal(gaussian.dimension(), random);
                double lp = peak - 0.5 * Vectors.dot(whitened, whitened);
                draws.add(gaussian.move(gaussian.mean(), 1, whitened));
                statistics.add(new Statistics(lp, 1, 0, 0, 0, false, -lp));
            }
            return new Chain(draws, statistics);
        });
        return new Sampled(name(), new Draws(chains, gaussian.covariance(), 0, 0), Sampled.Details.NONE, List.of());
    }

    @Override
    public boolean converged(SamplingTask task, Draws draws, Consumer<String> warnings) {
        boolean alone = task.isAlone(name(), warnings);
        if (!task.search().heaviest().curvature().definite()) {
            warnings.accept(
                    "The posterior is not peaked in every direction, so Laplace's intervals mean little. Use `sampler(nuts)`.");
            return false;
        }
        if (!(misfit(task.density().get(), draws.chains().get(0)) <= 1)) {
            warnings.accept(
                    "The posterior is far from Gaussian, so Laplace's intervals are rough. Use `sampler(nuts)`.");
            return false;
        }
        return alone;
    }

    /** The sd of the log ratio of target to approximation over some draws: 0 for a Gaussian, above 1 for a poor fit. */
    private static double misfit(LogDensity density, Chain chain) {
        double[] ratios = new double[Math.min(PROBES, chain.draws().size())];
        Arrays.setAll(
                ratios,
                i -> density.at(chain.draws().get(i), null)
                        - chain.statistics().get(i).lp());
        return Math.sqrt(StatUtils.variance(ratios));
    }

    @Override
    public boolean restsOnOptimum() {
        return true;
    }
}
