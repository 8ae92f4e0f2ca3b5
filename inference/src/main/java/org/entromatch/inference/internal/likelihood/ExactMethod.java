package org.entromatch.inference.internal.likelihood;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.entromatch.common.Design;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.network.Network;
import org.jspecify.annotations.Nullable;

/**
 * A likelihood method that goes beyond one Gaussian, and that must choose its numerical settings for the parameters at
 * hand.
 */
public interface ExactMethod extends LikelihoodMethod {
    /** What is compiled once. Threads share it. */
    interface Tunable {
        /**
         * Binds it to data, with settings that hold at the anchors.
         *
         * @throws TooExpensive if there are none within their cost
         */
        ExactLikelihood tune(TimeCourses data, Anchors anchors, TaskRunner runner);
    }

    Method name();

    /** Why it does not apply, and what does; empty if it applies. */
    Optional<String> obstacle(Network network, TimeCourses data);

    /**
     * Compiles a model.
     *
     * @param guide its Gaussian dynamics
     * @param solver as the user gave it
     */
    Tunable prepare(Dynamics guide, Solver solver);

    @Override
    default boolean applies(Network network, TimeCourses data, Method method) {
        return method == name() && obstacle(network, data).isEmpty();
    }

    /** The likelihood chooses its settings anew at every point, which is right anywhere and slow. */
    @Override
    default Compiled compile(Dynamics dynamics) {
        return selfTuning(prepare(dynamics, dynamics.solver()), dynamics.model());
    }

    static Compiled selfTuning(Tunable tunable, Prepared model) {
        return (data, runner) -> new Likelihood() {
            private ExactLikelihood at(double[] parameters) {
                return tunable.tune(data, new Anchors(List.of(parameters), true, Anchors.PATIENT, 1), runner);
            }

            @Override
            public List<Network.Parameter> parameters() {
                return model.network().estimated();
            }

            @Override
            public LogDensity newEvaluator() {
                return ExactLikelihood.evaluator(this);
            }

            @Override
            public double value(double[] parameters, double @Nullable [] gradientOut) {
                return at(parameters).value(parameters, gradientOut);
            }

            @Override
            public boolean hasGradient() {
                return at(model.values()).hasGradient();
            }

            @Override
            public Optional<UnaryOperator<double[]>> pointwise() {
                return Optional.of(parameters -> at(parameters).terms(parameters));
            }
        };
    }

    /** The obstacle that all such methods share. */
    static Optional<String> needsCells(TimeCourses data) {
        return data.design() == Design.MOMENTS
                ? Optional.of("it needs each cell's values, and these data are only moments. Use `method(em)`")
                : Optional.empty();
    }
}
