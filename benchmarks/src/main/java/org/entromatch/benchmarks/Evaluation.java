package org.entromatch.benchmarks;

import org.entromatch.common.Method;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.inference.internal.likelihood.Likelihood;

/** A log-likelihood at the model's own values, ready to be timed. */
final class Evaluation {
    private final LogDensity density;
    private final double[] parameters;
    private final double[] gradient;

    Evaluation(Workload workload, Method method, double rtol, int threads) {
        Likelihood likelihood = workload.likelihood(method, rtol, threads);
        density = likelihood.newEvaluator();
        parameters = Workload.values(workload.network());
        gradient = new double[parameters.length];
        // This throws where the evaluator would give up early, and so look fast.
        likelihood.value(parameters, gradient);
    }

    double value() {
        return density.at(moved(), null);
    }

    double gradient() {
        return density.at(moved(), gradient);
    }

    /** Flips each parameter's last bit, so that nothing computed from the previous call's can be kept. */
    private double[] moved() {
        for (int i = 0; i < parameters.length; i++) {
            parameters[i] = Double.longBitsToDouble(Double.doubleToRawLongBits(parameters[i]) ^ 1);
        }
        return parameters;
    }
}
