package org.entromatch.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.entromatch.common.internal.Packed;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.inference.internal.likelihood.Track;

/** Data as one block, by cell and time, in the form that {@link Scores} reads. Snapshots count as one cell. */
record ResultRows(double[] times, double[][][] byCell, double logJacobian) {
    static ResultRows ofSnapshots(Workload workload) {
        Experiment experiment = workload.data().experiments().get(0);
        double[][] values = gaussianRows(workload, experiment);
        int[] firsts = experiment.firstRows();
        double[][] rows = new double[firsts.length][];
        Arrays.setAll(
                rows,
                i -> statistics(
                        Arrays.copyOfRange(values, firsts[i], i + 1 < firsts.length ? firsts[i + 1] : values.length)));
        return new ResultRows(experiment.protocol(firsts).times(), new double[][][] {rows}, logJacobian(workload));
    }

    /** Every cell gets a row at every time, which is empty where it was not measured. */
    static ResultRows ofTracks(Workload workload) {
        List<Experiment> cells = workload.data().experiments();
        double[] times = cells.stream()
                .flatMapToDouble(cell -> Arrays.stream(cell.times()))
                .distinct()
                .sorted()
                .toArray();
        double[][][] rows = new double[cells.size()][times.length]
                [2 * workload.network().observables().size()];
        for (int cell = 0; cell < rows.length; cell++) {
            double[][] values = gaussianRows(workload, cells.get(cell));
            for (int row = 0; row < values.length; row++) {
                rows[cell][Arrays.binarySearch(times, cells.get(cell).times()[row])] = masked(values[row]);
            }
        }
        return new ResultRows(times, rows, logJacobian(workload));
    }

    private static double[][] gaussianRows(Workload workload, Experiment experiment) {
        return Track.of(experiment, workload.network().observables()).values();
    }

    private static double logJacobian(Workload workload) {
        return workload.data().experiments().stream()
                .mapToDouble(experiment ->
                        Track.of(experiment, workload.network().observables()).logJacobian())
                .sum();
    }

    private static double[] statistics(double[][] cells) {
        int k = cells[0].length;
        double[] mean = new double[k];
        Arrays.setAll(
                mean,
                i -> Arrays.stream(cells).mapToDouble(cell -> cell[i]).average().orElseThrow());
        double[] row = new double[1 + Packed.size(k)];
        row[0] = cells.length;
        System.arraycopy(mean, 0, row, 1, k);
        for (double[] cell : cells) {
            for (int i = 0; i < k; i++) {
                for (int j = 0; j <= i; j++) {
                    row[1 + Packed.index(k, i, j)] += (cell[i] - mean[i]) * (cell[j] - mean[j]);
                }
            }
        }
        return row;
    }

    private static double[] masked(double[] values) {
        return DoubleStream.concat(
                        Arrays.stream(values).map(value -> Double.isNaN(value) ? 0 : value),
                        Arrays.stream(values).map(value -> Double.isNaN(value) ? 0 : 1))
                .toArray();
    }
}
