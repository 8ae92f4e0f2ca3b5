package org.entromatch.inference.internal.sample.importance;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.Thinning;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.Resampling;
import org.entromatch.inference.internal.sample.mcmc.Chain;
import org.entromatch.inference.internal.sample.mcmc.Convergence;
import org.entromatch.inference.internal.sample.mcmc.Draws;
import org.entromatch.inference.internal.sample.mcmc.Psis;
import org.entromatch.inference.internal.sample.mcmc.Schedule;
import org.entromatch.inference.internal.sample.mcmc.Statistics;

/** Points with the logarithms of a density and of the proposals that they came from. */
public record WeightedDraws(List<double[]> positions, double[] logTargets, double[] logProposals) {

    private static final int MIN_PER_CHAIN = 250;

    /**
     * Some of the draws of Markov chains, which all weigh the same. The density is computed again, since the chains may
     * have had it in other coordinates.
     */
    public static WeightedDraws of(Draws draws, Supplier<LogDensity> density, TaskRunner runner) {
        List<double[]> positions = Thinning.evenly(draws.pooled(), 1000);
        double[] logs = runner.map(positions.size(), k -> density.get().at(positions.get(k), null)).stream()
                .mapToDouble(log -> log)
                .toArray();
        return new WeightedDraws(positions, logs, logs);
    }

    public int size() {
        return logTargets.length;
    }

    double[] logWeights() {
        return Vectors.plus(logTargets, -1, logProposals);
    }

    /** They sum to one. */
    public double[] weights() {
        return Vectors.shares(logWeights());
    }

    /** How many independent draws they are worth; zero if none has any weight. */
    public double worth() {
        double worth = Resampling.effectiveSize(weights());
        return Double.isFinite(worth) ? worth : 0;
    }

    public double paretoK() {
        return Psis.of(Arrays.stream(logWeights())
                        .map(log -> Math.min(1e300, -log))
                        .toArray())
                .paretoK();
    }

    /** Whether the weights' tail is light enough for their number. */
    public boolean hasLightTail() {
        return paretoK() <= Psis.trustedK(size());
    }

    /** Whether they are worth as many draws as chains must be, and their weights can be trusted. */
    public boolean areSound() {
        return worth() >= Convergence.MIN_ESS && hasLightTail();
    }

    /** What they are worth, as a clause. */
    public String inWords() {
        return size() + " reweighted draws are worth " + Math.round(worth())
                + (worth() < 2 ? "" : " (Pareto k " + Numbers.rounded(paretoK(), 2) + ")");
    }

    /** The logarithm of the density's integral. */
    public double logEvidence() {
        return Vectors.logSumExp(logWeights()) - Math.log(size());
    }

    public double logEvidenceError() {
        return Math.sqrt(Math.max(0, 1 / worth() - 1.0 / size()));
    }

    /** The same points under another density. */
    public WeightedDraws under(double[] otherLogTargets) {
        return new WeightedDraws(positions, otherLogTargets, logProposals);
    }

    /**
     * Chains made by resampling. A point's copies lie side by side, so that the usual diagnostics see what the weights
     * have cost. The points are shuffled first, since those of one round alone are no sample of the posterior.
     */
    public Draws resampled(Schedule schedule, Gaussian shape, RandomGenerator random) {
        int length =
                schedule.drawsOr((int) Math.max(MIN_PER_CHAIN, 50 * Math.ceil(2 * worth() / schedule.chains() / 50)));
        int[] order = IntStream.range(0, size()).toArray();
        for (int k = order.length - 1; k > 0; k--) {
            int other = random.nextInt(k + 1);
            int kept = order[k];
            order[k] = order[other];
            order[other] = kept;
        }
        double[] weights = weights();
        double[] shuffled = Arrays.stream(order).mapToDouble(k -> weights[k]).toArray();
        int[] parents = Arrays.stream(Resampling.systematic(shuffled, length * schedule.chains(), random))
                .map(k -> order[k])
                .toArray();
        List<Chain> chains = IntStream.range(0, schedule.chains())
                .mapToObj(chain -> Arrays.copyOfRange(parents, chain * length, (chain + 1) * length))
                .map(own -> new Chain(
                        Arrays.stream(own).mapToObj(positions::get).toList(),
                        Arrays.stream(own)
                                .mapToObj(k -> new Statistics(logTargets[k], 1, 0, 0, 0, false, -logTargets[k]))
                                .toList()))
                .toList();
        return new Draws(chains, shape.covariance(), 0, 0);
    }
}
