package org.entromatch.inference.internal.analysis.check;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.entromatch.common.internal.Quantiles;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.analysis.draws.Average;
import org.entromatch.inference.internal.sample.mcmc.Diagnostics;

/**
 * Simulated measurements of one observable at one time, from which samples like the data's are resampled. That is far
 * cheaper than simulating each of a thousand data sets. A replicate's statistic has three parts: the resampled cells'
 * deviation, the shift that its posterior draw gives, and the Monte Carlo error of the pool itself.
 */
final class Pool {
    static final int MEAN = 0;
    static final int VARIANCE = 1;

    /** The statistics from here on are the shares of cells at or below the pool's quantiles. */
    static final int SHARES = 2;

    /** The outer ones see zeros and tails, and the inner ones a dip between two peaks. */
    static final double[] LEVELS = {0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 0.98};

    /** The standard normal density at those quantiles, which turns a shift of the mean into one of a share. */
    private static final double[] DENSITIES = {0.0484, 0.1755, 0.3477, 0.3989, 0.3477, 0.1755, 0.0484};

    private static final int STATISTICS = SHARES + LEVELS.length;

    private final double[][] batches;
    private final List<Average> approximations;
    private final double[] sorted;
    private final double[] thresholds = new double[LEVELS.length];

    /**
     * Pools finite values.
     *
     * @param batches the cells of each draw
     * @param approximations the Gaussian method's moments at each draw, which show the parameters' effect without noise
     */
    Pool(double[][] batches, List<Average> approximations) {
        this.batches = batches;
        this.approximations = approximations;
        sorted = Diagnostics.sorted(batches);
        Arrays.setAll(thresholds, i -> Quantiles.at(sorted, LEVELS[i]));
    }

    /** With no Gaussian method. The effect of each draw is then its batch's mean, shrunk by what chance explains of those. */
    static Pool of(double[][] batches) {
        List<Average> averages = Arrays.stream(batches).map(Average::of).toList();
        Average means = Average.of(averages.stream().mapToDouble(Average::mean).toArray());
        double within =
                averages.stream().mapToDouble(Average::variance).average().orElseThrow();
        double real =
                means.variance() > 0 ? Math.sqrt(Math.max(0, 1 - within / batches[0].length / means.variance())) : 0;
        return new Pool(
                batches,
                averages.stream()
                        .map(own -> new Average(means.mean() + real * (own.mean() - means.mean()), within))
                        .toList());
    }

    double[] sorted() {
        return sorted;
    }

    double threshold(int level) {
        return thresholds[level];
    }

    /** What the Gaussian method expects, over the draws. */
    Average approximated() {
        return new Average(
                approximations.stream().mapToDouble(Average::mean).average().orElseThrow(),
                approximations.stream().mapToDouble(Average::variance).average().orElseThrow());
    }

    double[] statistics(double[] values) {
        Average average = Average.of(values);
        double[] statistics = new double[STATISTICS];
        statistics[MEAN] = average.mean();
        statistics[VARIANCE] = average.variance();
        for (int level = 0; level < LEVELS.length; level++) {
            int below = 0;
            for (double value : values) {
                below += value <= thresholds[level] ? 1 : 0;
            }
            statistics[SHARES + level] = (double) below / values.length;
        }
        return statistics;
    }

    /**
     * The statistics of replicated samples, by statistic and replicate. Replicate b is at draw b, cyclically.
     *
     * @param most a larger sample is resampled at this size, and its deviation scaled down
     * @param signs by replicate and batch. All pools share them, since they share their paths and so their errors.
     */
    double[][] replicate(double count, int most, double[][] signs, RandomGenerator random) {
        double[] centre = statistics(sorted);
        double[][] errors = new double[STATISTICS][batches.length];
        for (int batch = 0; batch < batches.length; batch++) {
            double[] own = statistics(batches[batch]);
            for (int s = 0; s < STATISTICS; s++) {
                errors[s][batch] = (own[s] - centre[s]) / batches.length;
            }
        }
        Average approximated = approximated();
        double between = Average.of(
                        approximations.stream().mapToDouble(Average::mean).toArray())
                .variance();
        // The pool's spread includes that between draws, which the shifts would add a second time.
        double within = between > 0 ? approximated.variance() / (approximated.variance() + between) : 1;
        double[] sample = new double[(int) Math.max(1, Math.min(most, Math.round(count)))];
        double scale = Math.sqrt(sample.length / count);
        double[][] replicated = new double[STATISTICS][signs.length];
        for (int b = 0; b < signs.length; b++) {
            for (int i = 0; i < sample.length; i++) {
                sample[i] = sorted[random.nextInt(sorted.length)];
            }
            double[] own = statistics(sample);
            for (int s = 0; s < STATISTICS; s++) {
                own[s] = scale * (own[s] - centre[s]) + Vectors.dot(signs[b], errors[s]);
            }
            Average at = approximations.get(b % batches.length);
            double shift = at.mean() - approximated.mean();
            double stretch = approximated.variance() > 0 ? at.variance() / approximated.variance() : 1;
            replicated[MEAN][b] = centre[MEAN] + Math.sqrt(within) * own[MEAN] + shift;
            replicated[VARIANCE][b] = Math.max(0, centre[VARIANCE] + own[VARIANCE]) * within * stretch;
            for (int s = SHARES; s < STATISTICS; s++) {
                replicated[s][b] = centre[s]
                        + own[s]
                        - (centre[VARIANCE] > 0 ? DENSITIES[s - SHARES] * shift / Math.sqrt(centre[VARIANCE]) : 0);
            }
        }
        return replicated;
    }
}
