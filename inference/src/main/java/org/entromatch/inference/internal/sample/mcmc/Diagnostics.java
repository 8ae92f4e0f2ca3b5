package org.entromatch.inference.internal.sample.mcmc;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;
import org.entromatch.common.internal.Quantiles;

/**
 * Rank-normalised split R-hat, effective sample sizes and Monte Carlo error, by Vehtari, Gelman, Simpson, Carpenter and
 * Bürkner (2021), as ArviZ computes them. Draws are by chain and then draw. Unlike in ArviZ, draws that never change
 * give NaN, not a full sample size.
 */
public final class Diagnostics {
    private static final int MIN_DRAWS = 4;
    private static final int FIRST_LAGS = 32;

    private Diagnostics() {}

    public static double rhat(double[][] chains) {
        if (isUninformative(chains)) {
            return Double.NaN;
        }
        double[][] halves = split(chains);
        double[] sorted = sorted(halves);
        return rhat(halves, sorted, normalScores(halves, sorted));
    }

    private static double rhat(double[][] halves, double[] sorted, double[][] scores) {
        double median = Quantiles.at(sorted, 0.5);
        return Math.max(
                plainRhat(scores),
                plainRhat(
                        normalScores(map(halves, value -> Math.abs(value - median)), sortedDistances(sorted, median))));
    }

    /** The distances of sorted values from a point among them, merged from the two sides. */
    private static double[] sortedDistances(double[] sorted, double from) {
        double[] distances = new double[sorted.length];
        int low = 0;
        int high = sorted.length - 1;
        for (int i = sorted.length - 1; i >= 0; i--) {
            distances[i] = Math.abs((from - sorted[low] > sorted[high] - from ? sorted[low++] : sorted[high--]) - from);
        }
        return distances;
    }

    /** All three from one sort, since samplers ask after every round. */
    static Mixing mixing(double[][] chains) {
        if (isUninformative(chains)) {
            return new Mixing(Double.NaN, Double.NaN, Double.NaN);
        }
        double[][] halves = split(chains);
        double[] sorted = sorted(halves);
        double[][] scores = normalScores(halves, sorted);
        return new Mixing(
                rhat(halves, sorted, scores),
                ess(scores),
                tailEss(chains, chains[0].length % 2 == 0 ? sorted : sorted(chains)));
    }

    public static double bulkEss(double[][] chains) {
        return isUninformative(chains) ? Double.NaN : ess(normalScores(split(chains), sorted(split(chains))));
    }

    /** The smaller of the effective sample sizes of the 5 % and 95 % quantiles. */
    public static double tailEss(double[][] chains) {
        return isUninformative(chains) ? Double.NaN : tailEss(chains, sorted(chains));
    }

    private static double tailEss(double[][] chains, double[] sorted) {
        return Math.min(essBelow(chains, Quantiles.at(sorted, 0.05)), essBelow(chains, Quantiles.at(sorted, 0.95)));
    }

    /** The Monte Carlo standard error of the mean. */
    public static double mcse(double[][] chains) {
        return isUninformative(chains)
                ? Double.NaN
                : Math.sqrt(StatUtils.variance(sorted(chains)) / ess(split(chains)));
    }

    /** All draws in ascending order. */
    public static double[] sorted(double[][] chains) {
        double[] all = Arrays.stream(chains).flatMapToDouble(Arrays::stream).toArray();
        Arrays.sort(all);
        return all;
    }

    private static boolean isUninformative(double[][] chains) {
        return chains[0].length < MIN_DRAWS
                || Arrays.stream(chains).allMatch(chain -> StatUtils.min(chain) == StatUtils.max(chain));
    }

    private static double essBelow(double[][] chains, double threshold) {
        return ess(split(map(chains, value -> value <= threshold ? 1 : 0)));
    }

    private static double[][] split(double[][] chains) {
        int length = chains[0].length;
        double[][] halves = new double[2 * chains.length][];
        for (int i = 0; i < chains.length; i++) {
            halves[2 * i] = Arrays.copyOf(chains[i], length / 2);
            halves[2 * i + 1] = Arrays.copyOfRange(chains[i], length - length / 2, length);
        }
        return halves;
    }

    private static double[][] map(double[][] chains, DoubleUnaryOperator function) {
        double[][] result = new double[chains.length][chains[0].length];
        for (int i = 0; i < chains.length; i++) {
            double[] chain = chains[i];
            Arrays.setAll(result[i], j -> function.applyAsDouble(chain[j]));
        }
        return result;
    }

    /** Each draw's rank among all, ties averaged, as a quantile of the standard normal. */
    private static double[][] normalScores(double[][] chains, double[] sorted) {
        double[] scores = new double[sorted.length];
        int first = 0;
        while (first < sorted.length) {
            int end = first + 1;
            while (end < sorted.length && sorted[end] == sorted[first]) {
                end++;
            }
            double share = ((first + end + 1) / 2.0 - 0.375) / (sorted.length + 0.25);
            Arrays.fill(scores, first, end, Math.sqrt(2) * Erf.erfInv(2 * share - 1));
            first = end;
        }
        double[][] scored = new double[chains.length][chains[0].length];
        for (int i = 0; i < chains.length; i++) {
            for (int j = 0; j < chains[i].length; j++) {
                // Resampled and rejected draws repeat the one before.
                scored[i][j] = j > 0 && chains[i][j] == chains[i][j - 1]
                        ? scored[i][j - 1]
                        : scores[Arrays.binarySearch(sorted, chains[i][j])];
            }
        }
        return scored;
    }

    private static double plainRhat(double[][] chains) {
        double length = chains[0].length;
        double within =
                Arrays.stream(chains).mapToDouble(StatUtils::variance).average().orElseThrow();
        return Math.sqrt(varianceOfMeans(chains) / within + (length - 1) / length);
    }

    private static double varianceOfMeans(double[][] chains) {
        return StatUtils.variance(
                Arrays.stream(chains).mapToDouble(StatUtils::mean).toArray());
    }

    /** Geyer's initial monotone sequence, on autocorrelations that count disagreement between chains. */
    private static double ess(double[][] chains) {
        // Chains that mix need only their first few lags, which cost far less than a transform.
        double quick = ess(chains, firstAutocovariances(chains));
        return quick < 0 ? ess(chains, meanAutocovariance(chains)) : quick;
    }

    /** Negative if it needs more lags than are given. */
    private static double ess(double[][] chains, double[] autocovariance) {
        int length = chains[0].length;
        double within = autocovariance[0] * length / (length - 1);
        double total = autocovariance[0] + varianceOfMeans(chains);
        double[] correlation = new double[Math.min(length, autocovariance.length)];
        Arrays.setAll(correlation, lag -> lag == 0 ? 1 : 1 - (within - autocovariance[lag]) / total);
        double time = -1;
        double ceiling = Double.POSITIVE_INFINITY;
        int lag = 0;
        while (lag < length - 4 && correlation[lag] + correlation[lag + 1] > 0) {
            ceiling = Math.min(ceiling, correlation[lag] + correlation[lag + 1]);
            time += 2 * ceiling;
            lag += 2;
            if (lag + 1 >= correlation.length) {
                return -1;
            }
        }
        time += correlation[lag] + correlation[lag + 1] >= 0 ? correlation[lag] : Math.max(0, correlation[lag]);
        double count = (double) chains.length * length;
        return total > 0 ? count / Math.max(time, 1 / Math.log10(count)) : Double.NaN;
    }

    private static double[] firstAutocovariances(double[][] chains) {
        int length = chains[0].length;
        double[] autocovariance = new double[Math.min(length, FIRST_LAGS)];
        for (double[] chain : chains) {
            double mean = StatUtils.mean(chain);
            for (int lag = 0; lag < autocovariance.length; lag++) {
                autocovariance[lag] += laggedProducts(chain, mean, lag) / length / chains.length;
            }
        }
        return autocovariance;
    }

    private static double laggedProducts(double[] chain, double mean, int lag) {
        double total = 0;
        for (int i = lag; i < chain.length; i++) {
            total += (chain[i] - mean) * (chain[i - lag] - mean);
        }
        return total;
    }

    private static double[] meanAutocovariance(double[][] chains) {
        int length = chains[0].length;
        int padded = 4 * Integer.highestOneBit(length);
        double[][] power = new double[2][padded];
        for (double[] chain : chains) {
            double mean = StatUtils.mean(chain);
            double[][] signal = new double[2][padded];
            for (int i = 0; i < length; i++) {
                signal[0][i] = chain[i] - mean;
            }
            FastFourierTransformer.transformInPlace(signal, DftNormalization.STANDARD, TransformType.FORWARD);
            for (int i = 0; i < padded; i++) {
                power[0][i] += (signal[0][i] * signal[0][i] + signal[1][i] * signal[1][i]) / length / chains.length;
            }
        }
        FastFourierTransformer.transformInPlace(power, DftNormalization.STANDARD, TransformType.INVERSE);
        return power[0];
    }
}
