package org.entromatch.network.internal;

import java.util.Arrays;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;

/**
 * One gene's measurements by row of a {@link GenePanel}, scaled so that a high level is 1.
 *
 * @param level the mean over the row's cells; NaN where missing or knocked out
 * @param spread the variance between the row's cells; 0 for a single one
 * @param samplingVariance the variance of {@code level} that comes of sampling those cells
 * @param offset with {@code scale}: a measurement is {@code offset + scale * level}
 * @param startMean with {@code startVariance}: the prior of the level at the start of a series
 * @param varies whether the measurements differ at all
 */
record GeneProfile(
        double[] level,
        double[] spread,
        double[] samplingVariance,
        boolean[] absent,
        double offset,
        double scale,
        double startMean,
        double startVariance,
        boolean varies) {
    private static final double HIGH_QUANTILE = 0.97;
    private static final double MIN_START_VARIANCE = 1e-4;

    /** The measurements of a gene at one time of one series. */
    private record Sample(double count, double mean, double variance) {
        static final Sample NONE = new Sample(0, Double.NaN, 0);

        static Sample at(Experiment series, int gene, int row) {
            double value = series.values()[gene][row];
            if (Double.isNaN(value)) {
                return NONE;
            }
            if (series.spreads().isEmpty()) {
                return new Sample(1, value, 0);
            }
            Experiment.Spread spread = series.spreads().get(row);
            double variance = spread.covariance()[gene][gene];
            return new Sample(spread.count(), value, Double.isNaN(variance) ? 0 : variance);
        }

        Sample plus(Sample other) {
            if (count == 0 || other.count == 0) {
                return count == 0 ? other : this;
            }
            double total = count + other.count;
            double gap = other.mean - mean;
            double squares = (count - 1) * variance
                    + (other.count - 1) * other.variance
                    + gap * gap * count * other.count / total;
            return new Sample(total, mean + gap * other.count / total, squares / (total - 1));
        }
    }

    static GeneProfile of(TimeCourses data, int gene, Perturbations experiment, double[] time, int[] start) {
        Sample[] samples = new Sample[time.length];
        Arrays.fill(samples, Sample.NONE);
        boolean[] absent = new boolean[time.length];
        for (int s = 0; s < data.experiments().size(); s++) {
            Experiment series = data.experiments().get(s);
            if (experiment.lacks(series, data.observables().get(gene))) {
                Arrays.fill(absent, start[s], start[s + 1], true);
                continue;
            }
            int row = start[s];
            for (int measured = 0; measured < series.times().length; measured++) {
                while (time[row] < series.times()[measured]) {
                    row++;
                }
                samples[row] = samples[row].plus(Sample.at(series, gene, measured));
            }
        }
        return scaled(samples, absent, start);
    }

    private static GeneProfile scaled(Sample[] samples, boolean[] absent, int[] start) {
        double[] sorted = Arrays.stream(samples)
                .mapToDouble(Sample::mean)
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        double offset = sorted.length == 0 ? 0 : Math.min(0, sorted[0]);
        double range = sorted.length == 0 ? 0 : sorted[sorted.length - 1] - offset;
        double high = range == 0 ? 0 : sorted[(int) (HIGH_QUANTILE * sorted.length)] - offset;
        double scale = high > 0 ? high : range > 0 ? range : 1;
        double[] level = Arrays.stream(samples)
                .mapToDouble(sample -> (sample.mean - offset) / scale)
                .toArray();
        double[] spread = Arrays.stream(samples)
                .mapToDouble(sample -> sample.variance / scale / scale)
                .toArray();
        double[] sampling = new double[samples.length];
        Arrays.setAll(sampling, row -> spread[row] / Math.max(1, samples[row].count));
        Sample first = Arrays.stream(start, 0, start.length - 1)
                .filter(row -> !Double.isNaN(level[row]))
                .mapToObj(row -> new Sample(1, level[row], 0))
                .reduce(Sample.NONE, Sample::plus);
        return new GeneProfile(
                level,
                spread,
                sampling,
                absent,
                offset,
                scale,
                first.count == 0 ? 0.5 : first.mean,
                first.count < 3 ? 1 : first.variance + MIN_START_VARIANCE,
                sorted.length > 0 && sorted[0] < sorted[sorted.length - 1]);
    }
}
