package org.entromatch.benchmarks;

import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One gradient of simulated repressilator tracks of 21 rows each, in a small heap. */
@State(Scope.Thread)
@Fork(jvmArgsAppend = "-Xmx512m")
@SuppressWarnings("NullAway.Init")
public class TracksBenchmark {
    @Param({"100", "1000", "10000"})
    public int cells;

    @Param({"1", "2"})
    public int threads;

    private Evaluation evaluation;

    @Setup
    public void compile() {
        Workload workload =
                Workload.simulated(Workload.model("repressilator").network(), Workload.times(0, 20), cells, true);
        evaluation = new Evaluation(workload, Method.EM, Solver.DEFAULT_RTOL, threads);
    }

    @Benchmark
    public double gradient() {
        return evaluation.gradient();
    }
}
