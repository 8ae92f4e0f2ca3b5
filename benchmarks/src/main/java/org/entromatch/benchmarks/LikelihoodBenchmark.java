package org.entromatch.benchmarks;

import org.entromatch.common.Method;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One log-likelihood of a reference workload, with and without its gradient. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class LikelihoodBenchmark {
    @Param({
        "repressilator-snapshot",
        "van-der-pol-snapshot",
        "gene-expression-snapshot",
        "repressilator-tracked",
        "lynx-hare"
    })
    public String workload;

    @Param("EM")
    public Method method;

    @Param("1e-6")
    public double rtol;

    private Evaluation evaluation;

    @Setup
    public void compile() {
        evaluation = new Evaluation(Workload.named(workload), method, rtol, 1);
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
