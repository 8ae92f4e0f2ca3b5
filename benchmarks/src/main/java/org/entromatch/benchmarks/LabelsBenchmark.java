package org.entromatch.benchmarks;

import java.util.Map;
import java.util.stream.IntStream;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.datasets.Columns;
import org.entromatch.datasets.ReadOptions;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.inference.internal.likelihood.compiled.CompiledModel;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The gradient of snapshots under many conditions: with one shared rate, and with a rate for each. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class LabelsBenchmark {
    private static final int TIMES = 8;
    private static final int CELLS = 10;

    @Param({"5", "50", "500"})
    public int labels;

    @Param({"false", "true"})
    public boolean per;

    private LogDensity density;
    private double[] parameters;
    private double[] gradient;

    @Setup
    public void compile() {
        Model model = Model.parse(
                "param k = 20 ~ lognormal(3, 1)" + (per ? " per condition" : "")
                        + "\nparam g = 0.5 ~ lognormal(0, 1)\nstate M = 0\nstate P = 0\n-> M; k\nM -> ; g*M\n-> P; M\nP -> ; 0.2*P\nobserve y ~ normal(P, 2)",
                "labels.em");
        int rows = labels * TIMES * CELLS;
        TimeCourses data = new Columns()
                .with(
                        "condition",
                        IntStream.range(0, rows)
                                .mapToDouble(row -> row % labels)
                                .toArray())
                .with(
                        "time",
                        IntStream.range(0, rows)
                                .mapToDouble(row -> 1 + Math.floorDiv(row, labels) % TIMES)
                                .toArray())
                .with(
                        "y",
                        IntStream.range(0, rows)
                                .mapToDouble(row -> 50 + row % 7)
                                .toArray())
                .read(model, new ReadOptions())
                .courses();
        Network network = data.labelled(model.network(), Map.of());
        density = new CompiledModel(network, data, Solver.of(Method.EM))
                .bind(data, TaskRunner.SERIAL)
                .newEvaluator();
        parameters = Workload.values(network);
        gradient = new double[parameters.length];
    }

    @Benchmark
    public double gradient() {
        return density.at(parameters, gradient);
    }
}
