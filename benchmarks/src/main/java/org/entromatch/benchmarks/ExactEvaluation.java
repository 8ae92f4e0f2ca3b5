package org.entromatch.benchmarks;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.inference.internal.likelihood.Anchors;
import org.entromatch.inference.internal.likelihood.ExactLikelihood;
import org.entromatch.inference.internal.likelihood.compiled.CompiledModel;
import org.entromatch.inference.internal.likelihood.particle.ParticleLikelihood;

/** An exact likelihood at the model's own values, tuned as a fit tunes it, on one thread. */
final class ExactEvaluation {
    private static final int REPEATS = 40;

    private final ExactLikelihood likelihood;
    private final double[] parameters;

    private ExactEvaluation(ExactLikelihood likelihood, double[] parameters) {
        this.likelihood = likelihood;
        this.parameters = parameters;
    }

    static ExactEvaluation of(Workload workload, Method method) {
        double[] values = Workload.values(workload.network());
        return new ExactEvaluation(
                new CompiledModel(workload.network(), workload.data(), Solver.of(method))
                        .exact(method)
                        .tune(
                                workload.data(),
                                new Anchors(List.of(values), false, Anchors.PATIENT, 1),
                                TaskRunner.SERIAL),
                values);
    }

    ExactEvaluation bootstrap(int particles) {
        return new ExactEvaluation(((ParticleLikelihood) likelihood).bootstrap(particles), parameters.clone());
    }

    /** Each call moves the parameters' last bit, which gives an estimate other random numbers. */
    double value() {
        parameters[0] = Math.nextUp(parameters[0]);
        return likelihood.value(parameters, null);
    }

    /** The settings, and the mean, variance and CPU seconds of a value once the JIT has seen a few. */
    Map<String, Object> scatter() {
        ThreadMXBean clock = ManagementFactory.getThreadMXBean();
        while (clock.getCurrentThreadCpuTime() < 3e9) {
            value();
        }
        long start = clock.getCurrentThreadCpuTime();
        double[] values = IntStream.range(0, REPEATS)
                .takeWhile(i -> i < 3 || clock.getCurrentThreadCpuTime() < start + 1e10)
                .mapToDouble(i -> value())
                .toArray();
        return Map.of(
                "settings", likelihood.settings(),
                "mean", StatUtils.mean(values),
                "variance", StatUtils.variance(values),
                "seconds", (clock.getCurrentThreadCpuTime() - start) * 1e-9 / values.length);
    }
}
