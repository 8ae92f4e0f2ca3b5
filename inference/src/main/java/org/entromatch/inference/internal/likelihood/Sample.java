package org.entromatch.inference.internal.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.entromatch.common.internal.Vectors;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.forward.internal.observation.Observable;

/**
 * The sufficient statistics of cells measured at one time in the same observables, on their Gaussian scales.
 *
 * @param observed the observables' indexes, ascending; the mean and the scatter follow them
 * @param scatter the sum of the products of deviations from the mean
 */
public record Sample(int[] observed, double count, double[] mean, double[][] scatter, double logJacobian) {

    /** The samples among rows {@code from} to {@code to - 1}, which share a time. Censored rows are left out. */
    static List<Sample> of(Experiment experiment, int from, int to, List<Observable> observables) {
        List<Sample> samples = new ArrayList<>();
        Map<BitSet, List<Integer>> rowsByPattern = new LinkedHashMap<>();
        for (int row = from; row < to; row++) {
            BitSet present = new BitSet();
            for (int i = 0; i < observables.size(); i++) {
                present.set(i, !Double.isNaN(experiment.values()[i][row]));
            }
            if (!experiment.spreads().isEmpty()) {
                samples.addAll(ofMoments(experiment, row, present.stream().toArray()));
            } else if (!present.isEmpty()
                    && !(experiment.isCensored()
                            && MeasuredRow.of(experiment, row).isCensored())) {
                rowsByPattern.computeIfAbsent(present, key -> new ArrayList<>()).add(row);
            }
        }
        rowsByPattern.forEach((present, rows) ->
                samples.add(ofCells(experiment, rows, present.stream().toArray(), observables)));
        return samples;
    }

    private static Sample ofCells(
            Experiment experiment, List<Integer> rows, int[] observed, List<Observable> observables) {
        int k = observed.length;
        double[] mean = new double[k];
        double[] deviation = new double[k];
        double[][] scatter = new double[k][k];
        double logJacobian = 0;
        int count = 0;
        for (int row : rows) {
            count++;
            for (int a = 0; a < k; a++) {
                double value = experiment.values()[observed[a]][row];
                logJacobian += observables.get(observed[a]).scale().logJacobian(value);
                deviation[a] = observables.get(observed[a]).scale().apply(value) - mean[a];
                mean[a] += deviation[a] / count;
            }
            for (int a = 0; a < k; a++) {
                Vectors.addScaled(scatter[a], deviation[a] * (count - 1) / count, deviation);
            }
        }
        return new Sample(observed, count, mean, scatter, logJacobian);
    }

    /** Observables whose covariances are not all given are scored one by one. */
    private static List<Sample> ofMoments(Experiment experiment, int row, int[] observed) {
        Experiment.Spread spread = experiment.spreads().get(row);
        double[][] scatter = Arrays.stream(observed)
                .mapToObj(i -> Arrays.stream(observed)
                        .mapToDouble(j -> spread.count() == 1 ? 0 : (spread.count() - 1) * spread.covariance()[i][j])
                        .toArray())
                .toArray(double[][]::new);
        if (observed.length > 1
                && Arrays.stream(scatter).flatMapToDouble(Arrays::stream).anyMatch(Double::isNaN)) {
            return Arrays.stream(observed)
                    .boxed()
                    .flatMap(i -> ofMoments(experiment, row, new int[] {i}).stream())
                    .toList();
        }
        double[] mean = Arrays.stream(observed)
                .mapToDouble(i -> experiment.values()[i][row])
                .toArray();
        return observed.length == 0 ? List.of() : List.of(new Sample(observed, spread.count(), mean, scatter, 0));
    }
}
