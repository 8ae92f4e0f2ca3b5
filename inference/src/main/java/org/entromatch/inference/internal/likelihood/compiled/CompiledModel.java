package org.entromatch.inference.internal.likelihood.compiled;

import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
import org.entromatch.forward.internal.dynamics.Onlooker;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.network.Pruning;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.forward.internal.stochastic.PathSimulator;
import org.entromatch.inference.internal.likelihood.Anchors;
import org.entromatch.inference.internal.likelihood.CertainLikelihood;
import org.entromatch.inference.internal.likelihood.ExactLikelihood;
import org.entromatch.inference.internal.likelihood.ExactMethod;
import org.entromatch.inference.internal.likelihood.Likelihood;
import org.entromatch.inference.internal.likelihood.LikelihoodMethod;
import org.entromatch.inference.internal.likelihood.MeasurementLikelihood;
import org.entromatch.inference.internal.likelihood.SnapshotLikelihood;
import org.entromatch.inference.internal.likelihood.TrackedLikelihood;
import org.entromatch.inference.internal.likelihood.marginal.MarginalLikelihood;
import org.entromatch.inference.internal.likelihood.mixture.MixtureLikelihood;
import org.entromatch.inference.internal.likelihood.particle.ParticleLikelihood;
import org.entromatch.inference.internal.likelihood.projection.MasterLikelihood;
import org.jspecify.annotations.Nullable;

/**
 * All that is compiled for one model, solver and design, each on first use: the likelihood methods, and the simulators
 * that check them. Threads share it, and so do all the data sets of a study.
 */
public final class CompiledModel {
    private static final List<LikelihoodMethod> GAUSSIAN =
            List.of(SnapshotLikelihood.METHOD, TrackedLikelihood.METHOD, MeasurementLikelihood.METHOD);

    private static final List<ExactMethod> EXACT = List.of(
            MarginalLikelihood.METHOD, MasterLikelihood.METHOD, ParticleLikelihood.METHOD, MixtureLikelihood.METHOD);

    /** The first that applies is taken. */
    public static final List<LikelihoodMethod> METHODS = Stream.of(List.of(CertainLikelihood.METHOD), GAUSSIAN, EXACT)
            .<LikelihoodMethod>flatMap(List::stream)
            .toList();

    private final Solver solver;
    private final Network written;
    private final TimeCourses like;
    private @Nullable CompiledModel whole;
    private final Dynamics dynamics;
    private final LikelihoodMethod plain;
    private final LikelihoodMethod gaussian;
    private final Map<LikelihoodMethod, LikelihoodMethod.Compiled> compiled = new HashMap<>();
    private final Map<Method, ExactMethod.Tunable> tunables = new EnumMap<>(Method.class);
    private final Map<Method, ExperimentSimulator> simulators = new EnumMap<>(Method.class);

    /**
     * For data like these, and without the states on which nothing measured depends.
     *
     * @throws InputException if the solver's method does not apply to them
     */
    public CompiledModel(Network network, TimeCourses like, Solver solver) {
        this(prepared(Pruning.of(network)), network, like, solver);
    }

    /** With all its states. */
    public CompiledModel(Prepared model, TimeCourses like, Solver solver) {
        this(model, model.network(), like, solver);
    }

    /** A method that goes beyond one Gaussian has entropic matching for its guide. */
    private CompiledModel(Prepared model, Network written, TimeCourses like, Solver solver) {
        this.solver = solver;
        this.written = written;
        this.like = like;
        whole = model.network().states().size() == written.states().size() ? this : null;
        Optional<ExactMethod> asked = named(solver.method());
        asked.flatMap(method -> method.obstacle(model.network(), like)).ifPresent(reason -> {
            throw new InputException("`method(" + solver.method() + ")` does not apply: " + reason + ".");
        });
        dynamics = Dynamics.of(model, asked.isPresent() ? solver.withMethod(Method.EM) : solver);
        plain = first(METHODS, like);
        gaussian = first(GAUSSIAN, like);
        if (asked.isEmpty()) {
            compiled(plain);
        }
    }

    private static Prepared prepared(Network network) {
        return Prepared.of(
                network,
                network.estimated().stream().map(Network.Parameter::name).toList());
    }

    /** With the states that no likelihood needs, for what is said of the model's course. */
    public synchronized CompiledModel whole() {
        whole = whole != null ? whole : new CompiledModel(prepared(written), like, dynamics.solver());
        return whole;
    }

    private static Optional<ExactMethod> named(Method name) {
        return EXACT.stream().filter(method -> method.name() == name).findFirst();
    }

    private LikelihoodMethod first(List<LikelihoodMethod> methods, TimeCourses like) {
        return methods.stream()
                .filter(method -> method.applies(
                        dynamics.model().network(), like, dynamics.solver().method()))
                .findFirst()
                .orElseThrow();
    }

    private synchronized LikelihoodMethod.Compiled compiled(LikelihoodMethod method) {
        return compiled.computeIfAbsent(method, key -> key.compile(dynamics));
    }

    /** Of the solver's method, or of its guide. */
    public Dynamics dynamics() {
        return dynamics;
    }

    /** The likelihood under {@link #dynamics}. */
    public Likelihood bind(TimeCourses data, TaskRunner runner) {
        data.experiments().stream().filter(each -> each.periods().isEmpty()).forEach(each -> dynamics.model()
                .requireNotBeforeStart(each.times()[0]));
        return compiled(plain).bind(data, runner);
    }

    /** The Gaussian likelihood of the same data, whose moments and innovations serve the check of any fit. */
    public Likelihood bindGaussian(TimeCourses data, TaskRunner runner) {
        return compiled(gaussian).bind(data, runner);
    }

    /** Whether a method beyond one Gaussian applies to these data. */
    public boolean allows(Method method, TimeCourses data) {
        return named(method)
                .orElseThrow()
                .obstacle(dynamics.model().network(), data)
                .isEmpty();
    }

    /** Such a method, compiled. */
    public synchronized ExactMethod.Tunable exact(Method method) {
        return tunables.computeIfAbsent(method, key -> named(key).orElseThrow().prepare(dynamics, solver));
    }

    /** Follows tracked cells given their data: by quadrature for a deterministic model, and otherwise by particles. */
    public ExactLikelihood follower(TimeCourses data, double[] typical, TaskRunner runner) {
        return exact(allows(Method.MARGINAL, data) ? Method.MARGINAL : Method.PARTICLE)
                .tune(data, new Anchors(List.of(typical), false, Anchors.PATIENT, 1), runner);
    }

    /** Of the model as it is written. */
    public ExperimentSimulator simulator() {
        return simulator(PathSimulator.BY_COST.method());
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
                    double[][] rows = new Onlooker(dynamics.newTrajectory(Dynamics.PATIENT))
                            .read(Collections.nCopies(each.times().length, read), parameters, each.protocol());
                    return each.withValues(
                            CommonOps_DDRM.transpose(new DMatrixRMaj(rows), null)
                                    .get2DData(),
                            each.spreads());
                })
                .toList());
    }
}
