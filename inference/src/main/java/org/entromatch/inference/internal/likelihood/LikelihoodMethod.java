package org.entromatch.inference.internal.likelihood;

import java.util.function.Function;
import java.util.function.Predicate;
import org.entromatch.common.Method;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.network.Network;

/** A way to turn a model and its experiments into a {@link Likelihood}. {@code CompiledModel} lists them. */
public interface LikelihoodMethod {
    /** A method that needs nothing of the model but its moment equations. */
    static LikelihoodMethod gaussian(Predicate<TimeCourses> applies, Function<Dynamics, Compiled> compile) {
        return new LikelihoodMethod() {
            @Override
            public boolean applies(Network network, TimeCourses data, Method method) {
                return method.isGaussian() && applies.test(data);
            }

            @Override
            public Compiled compile(Dynamics dynamics) {
                return compile.apply(dynamics);
            }
        };
    }

    /** What is compiled once, and bound to any number of data sets of one design. Threads share it. */
    interface Compiled {
        Likelihood bind(TimeCourses data, TaskRunner runner);
    }

    boolean applies(Network network, TimeCourses data, Method method);

    /** Compiles a model whose moment equations are given. */
    Compiled compile(Dynamics dynamics);
}
