package org.entromatch.benchmarks;

import org.entromatch.forward.internal.stochastic.Ensemble;
import org.entromatch.forward.internal.stochastic.SampleMoments;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Stochastic simulation: one operation is a whole {@link PathJob}. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class PathsBenchmark {
    @Param({"ssa", "splitting", "euler", "euler-van-der-pol"})
    public String job;

    private Ensemble ensemble;
    private long seed;

    @Setup
    public void compile() {
        ensemble = PathJob.named(job).ensemble();
    }

    @Benchmark
    public SampleMoments moments() {
        return PathJob.run(ensemble, seed++);
    }
}
