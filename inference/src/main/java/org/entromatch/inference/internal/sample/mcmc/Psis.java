package org.entromatch.inference.internal.sample.mcmc;

import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.internal.Vectors;

/**
 * One unit's leave-one-out log predictive density, by Pareto-smoothed importance sampling (Vehtari, Gelman and Gabry
 * 2017).
 *
 * @param paretoK the shape of the weights' tail; above {@link #trustedK} the estimate cannot be trusted
 */
public record Psis(double logPredictive, double paretoK) {
    /** From the unit's log-likelihood under each of some nearly independent posterior draws. */
    public static Psis of(double[] logLikelihoods) {
        double[] sorted = logLikelihoods.clone();
        Arrays.sort(sorted);
        int count = sorted.length;
        // The largest weight comes first, and is one.
        double[] logWeights =
                Arrays.stream(sorted).map(value -> sorted[0] - value).toArray();
        int tail = (int) Math.min(0.2 * count, 3 * Math.sqrt(count));
        double threshold = Math.exp(logWeights[tail]);
        double[] excess = new double[tail];
        Arrays.setAll(excess, i -> Math.exp(logWeights[tail - 1 - i]) - threshold);
        double shape = 0;
        if (excess[quartile(tail)] > 0) {
            double rate = fitRate(excess);
            double fitted = shapeAt(rate, excess);
            // A weak prior at one half steadies the estimate from a short tail.
            shape = (tail * fitted + 5) / (tail + 10);
            for (int i = 0; i < tail; i++) {
                double quantile = -fitted / rate * Math.expm1(-shape * Math.log((i + 0.5) / tail)) / shape;
                logWeights[i] = Math.min(0, Math.log(threshold + quantile));
            }
        } else if (logWeights[tail] < -1) {
            // A few draws hold all the weight, and there is no tail to fit.
            shape = Double.POSITIVE_INFINITY;
        }
        return new Psis(Vectors.logSumExp(Vectors.plus(logWeights, 1, sorted)) - Vectors.logSumExp(logWeights), shape);
    }

    /**
     * Zhang and Stephens' estimate of {@code -shape/scale} of a generalised Pareto distribution, from sorted values.
     */
    private static double fitRate(double[] values) {
        int count = values.length;
        double[] grid = new double[30 + (int) Math.sqrt(count)];
        double[] profile = new double[grid.length];
        for (int j = 0; j < grid.length; j++) {
            grid[j] = 1 / values[count - 1] + (1 - Math.sqrt(grid.length / (j + 0.5))) / (3 * values[quartile(count)]);
            double shape = shapeAt(grid[j], values);
            profile[j] = count * (Math.log(-grid[j] / shape) - shape - 1);
        }
        return Vectors.dot(grid, Vectors.shares(profile));
    }

    private static double shapeAt(double rate, double[] values) {
        double[] logs = new double[values.length];
        Arrays.setAll(logs, i -> Math.log1p(-rate * values[i]));
        return StatUtils.sum(logs) / values.length;
    }

    private static int quartile(int count) {
        return (int) (count / 4.0 + 0.5) - 1;
    }

    /** The largest Pareto k at which so many draws can be trusted (Vehtari, Simpson, Gelman, Yao and Gabry 2024). */
    public static double trustedK(int draws) {
        return Math.min(0.7, 1 - 1 / Math.log10(Math.max(11, draws)));
    }
}
