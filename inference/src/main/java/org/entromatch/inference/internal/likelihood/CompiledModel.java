package org.entromatch.inference.internal.likelihood;

import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.synthetic.ExperimentSimulator;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.forward.internal.stochastic.PathCost;
import org.jspecify.annotations.Nullable;

/**
 * All that is compiled for one model, solver and design: a likelihood method, and on first use the simulators that
 * check it. Threads share it, and so do all the data sets of a study.
 */
public final class CompiledModel {
    private static final List<LikelihoodMethod> GAUSSIAN =
            List.of(SnapshotLikelihood.METHOD, TrackedLikelihood.METHOD, MeasurementLikelihood.METHOD);

    /** The first that applies is taken. */
    static final List<LikelihoodMethod> METHODS = Stream.concat(Stream.of(CertainLikelihood.METHOD), GAUSSIAN.stream())
            .toList();

    private final Dynamics dynamics;
    private final LikelihoodMethod own;
    private final LikelihoodMethod gaussian;
    private final Map<LikelihoodMethod, LikelihoodMethod.Compiled> compiled = new HashMap<>();
    private final Map<Method, ExperimentSimulator> simulators = new EnumMap<>(Method.class);
    private @Nullable BiFunction<double[], Protocol, PathCost> costs;

    /** Compiles the method that applies to data like these. */
    public CompiledModel(Network network, TimeCourses like, Solver solver) {
        dynamics = Dynamics.of(
                network,
                solver,
                network.estimated().stream().map(Network.Parameter::name).toList());
        own = first(METHODS, like, solver.method());
        gaussian = first(GAUSSIAN, like, solver.method());
        compiled(own);
    }

    private LikelihoodMethod first(List<LikelihoodMethod> methods, TimeCourses like, Method asked) {
        return methods.stream()
                .filter(method -> method.applies(dynamics.model().network(), like, asked))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        "`method(" + asked + ")` has no likelihood for " + like.design() + " data."));
    }

    private synchronized LikelihoodMethod.Compiled compiled(LikelihoodMethod method) {
        return compiled.computeIfAbsent(method, key -> key.compile(dynamics));
    }

    public Dynamics dynamics() {
        return dynamics;
    }

    public Likelihood bind(TimeCourses data, TaskRunner runner) {
        data.experiments().stream().filter(each -> each.periods().isEmpty()).forEach(each -> dynamics.model()
                .requireNotBeforeStart(each.times()[0]));
        return compiled(own).bind(data, runner);
    }

    /** The Gaussian likelihood of the same data, whose moments and innovations serve the check of any fit. */
    public Likelihood bindGaussian(TimeCourses data, TaskRunner runner) {
        return compiled(gaussian).bind(data, runner);
    }

    public synchronized ExperimentSimulator simulator(Method method) {
        return simulators.computeIfAbsent(
                method,
                key -> new ExperimentSimulator(
                        dynamics.model(), dynamics.solver().withMethod(key)));
    }

    /** Data like these in which each value is the mean of its signal, brought back from the working scale. */
    public TimeCourses typicalValues(TimeCourses like, double[] parameters) {
        List<Observable> observables = dynamics.model().network().observables();
        CompiledFunction read = dynamics.compile(closure -> observables.stream()
                .map(each -> closure.average(each.law().typical()))
                .toList());
        return like.with(like.experiments().stream()
                .map(each -> {
                    double[][] rows = dynamics.newTrajectory(Dynamics.PATIENT)
                            .read(Collections.nCopies(each.times().length, read), parameters, each.protocol());
                    return each.withValues(
                            CommonOps_DDRM.transpose(new DMatrixRMaj(rows), null)
                                    .get2DData(),
                            each.spreads());
                })
                .toList());
    }

    public PathCost pathCost(double[] parameters, Protocol protocol) {
        return costs().apply(parameters, protocol);
    }

    private synchronized BiFunction<double[], Protocol, PathCost> costs() {
        if (costs == null) {
            costs = PathCost.estimator(dynamics.model());
        }
        return costs;
    }
}
