package org.entromatch.inference.internal.likelihood;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.entromatch.common.Design;
import org.entromatch.common.Method;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.network.Network;
import org.jspecify.annotations.Nullable;

/**
 * The state has no spread, so each measurement has its family's own density. Gaussian families are left to the Gaussian
 * likelihoods, which give the same value faster.
 */
public final class CertainLikelihood extends SolvedLikelihood {
    public static final LikelihoodMethod METHOD = new LikelihoodMethod() {
        @Override
        public boolean applies(Network network, TimeCourses data, Method method) {
            return method.isGaussian()
                    && (method == Method.ODE || !network.isRandom())
                    && data.design() != Design.MOMENTS
                    && !data.isItemised()
                    && network.observables().stream()
                            .anyMatch(each -> !each.family().onScale().isGaussian());
        }

        @Override
        public Compiled compile(Dynamics dynamics) {
            CompiledFunction arguments = CertainCourse.compile(dynamics);
            return (data, runner) -> new CertainLikelihood(dynamics, arguments, data);
        }
    };

    private final CompiledFunction arguments;
    private final List<Observations> experiments;
    private final boolean tracked;

    private CertainLikelihood(Dynamics dynamics, CompiledFunction arguments, TimeCourses data) {
        super(dynamics);
        this.arguments = arguments;
        experiments = Observations.of(data);
        tracked = data.design() == Design.TRACKED;
    }

    @Override
    public Optional<UnaryOperator<double[]>> pointwise() {
        return Optional.of(parameters -> {
            var course = new CertainCourse(dynamics, arguments, Dynamics.PATIENT);
            return experiments.stream()
                    .flatMapToDouble(each -> {
                        double[][] terms = each.newTerms();
                        course.add(each, parameters, null, terms);
                        return each.pointwise(terms, tracked);
                    })
                    .toArray();
        });
    }

    @Override
    Evaluation newEvaluation(int maxSteps) {
        var course = new CertainCourse(dynamics, arguments, maxSteps);
        return new Evaluation() {
            @Override
            public double add(double[] parameters, double @Nullable [] gradient) {
                return experiments.stream()
                        .mapToDouble(each -> course.add(each, parameters, gradient, null))
                        .sum();
            }

            @Override
            public void loosen(double factor) {
                course.loosen(factor);
            }
        };
    }
}
