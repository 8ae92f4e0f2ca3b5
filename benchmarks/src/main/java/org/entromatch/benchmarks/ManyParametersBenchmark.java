package org.entromatch.benchmarks;

import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Snapshots of a ring of 20 genes, which has 100 parameters. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class ManyParametersBenchmark {
    private Evaluation evaluation;

    @Setup
    public void compile() {
        Workload workload = Workload.simulated(Workload.ring(20), Workload.times(1, 10), 50, false);
        evaluation = new Evaluation(workload, Method.EM, Solver.DEFAULT_RTOL, 1);
    }

    @Benchmark
    public double value() {
        return evaluation.value();
    }

    @Benchmark
    public double gradient() {
        return evaluation.gradient();
    }
}
