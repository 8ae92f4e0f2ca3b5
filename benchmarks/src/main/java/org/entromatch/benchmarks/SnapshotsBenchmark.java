package org.entromatch.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One gradient of repressilator snapshots, by the number of cells. The reference cells are repeated. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class SnapshotsBenchmark {
    @Param({"1000", "10000", "100000", "1000000"})
    public int cells;

    private Evaluation evaluation;

    @Setup
    public void compile() {
        Workload reference = Workload.named("repressilator-snapshot");
        TimeCourses data = reference.data();
        Experiment rows = data.experiments().get(0);
        double[][] values = Arrays.stream(rows.values()).map(this::stretched).toArray(double[][]::new);
        var series = new Experiment("", "", stretched(rows.times()), values, rows.inputs(), List.of());
        var resized = new TimeCourses(data.design(), data.observables(), data.inputs(), List.of(series));
        evaluation = new Evaluation(new Workload(reference.network(), resized), Method.EM, Solver.DEFAULT_RTOL, 1);
    }

    private double[] stretched(double[] column) {
        return IntStream.range(0, cells)
                .mapToDouble(row -> column[(int) ((long) row * column.length / cells)])
                .toArray();
    }

    @Benchmark
    public double gradient() {
        return evaluation.gradient();
    }
}
