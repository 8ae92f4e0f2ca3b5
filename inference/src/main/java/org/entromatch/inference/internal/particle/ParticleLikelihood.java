package org.entromatch.inference.internal.particle;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.Design;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.Seeds;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.Vectors;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Leg;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.stochastic.Ensemble;
import org.entromatch.forward.internal.stochastic.PathCost;
import org.entromatch.forward.internal.stochastic.PathSimulator;
import org.entromatch.inference.internal.likelihood.Anchors;
import org.entromatch.inference.internal.likelihood.ConditionedPaths;
import org.entromatch.inference.internal.likelihood.ExactLikelihood;
import org.entromatch.inference.internal.likelihood.ExactMethod;
import org.entromatch.inference.internal.likelihood.Observations;
import org.jspecify.annotations.Nullable;

/** The likelihood as a {@link ParticleFilter} estimates it. */
public final class ParticleLikelihood extends ExactLikelihood {
    public static final ExactMethod METHOD = new ExactMethod() {
        @Override
        public Method name() {
            return Method.PARTICLE;
        }

        @Override
        public Optional<String> obstacle(Network network, TimeCourses data) {
            boolean pointsInADensity = data.design() != Design.TRACKED
                    && PathSimulator.truthFor(network) == Method.SDE
                    && network.observables().stream()
                            .anyMatch(each -> each.law().isExact());
            return ExactMethod.needsCells(data)
                    .or(() -> pointsInADensity
                            ? Optional.of(
                                    "no path of a diffusion meets a snapshot that has no error. Use `method(mixture)`")
                            : Optional.empty());
        }

        @Override
        public Tunable prepare(Dynamics guide, Solver solver) {
            return new Models(guide.model(), solver.particles());
        }
    };

    /** With more jumps in a path there are so many molecules that the Langevin equation stands in for them. */
    private static final double MAX_JUMPS = 2e5;

    private static final double DEAREST = 30;
    private static final int PARTICLES_FOR_PATHS = 200;

    private final Models compiled;
    private final ParticleModel model;
    private final TimeCourses data;
    private final List<Observations> experiments;
    private final TaskRunner runner;
    private final Pilot.Result tuned;
    private final long seed;

    private static final class Models implements ExactMethod.Tunable {
        private final Prepared prepared;
        private final int particles;
        private final BiFunction<double[], Protocol, PathCost> costs;
        private final Map<Method, ParticleModel> models = new ConcurrentHashMap<>();

        Models(Prepared prepared, int particles) {
            this.prepared = prepared;
            this.particles = particles;
            costs = PathCost.estimator(prepared);
        }

        @Override
        public ExactLikelihood tune(TimeCourses data, Anchors anchors, TaskRunner runner) {
            Protocol longest = Observations.of(
                            Collections.max(data.experiments(), Comparator.comparingDouble(Experiment::lastTime)),
                            data.design() == Design.TRACKED)
                    .protocol();
            Method truth = PathSimulator.truthFor(prepared.network());
            PathCost cost = truth == Method.SSA ? costs.apply(anchors.centre(), longest) : new PathCost(0, 0, 0, 0);
            ParticleModel model = models.computeIfAbsent(
                    cost.jumps() > MAX_JUMPS ? Method.SDE : truth, method -> new ParticleModel(prepared, method));
            Ensemble unguided = model.simulator.ensemble(
                    anchors.centre(), longest, anchors.precise() ? 10 * data.rows() : data.rows(), runner);
            // The simulator halves a step once more after it has passed. Few rows can do without that.
            double step = model.diffuses()
                    ? unguided.step() * (data.rows() > 200 || anchors.precise() ? 1 : 2)
                    : 0.35 * cost.duration() / cost.relaxations();
            double settling = model.diffuses()
                    ? 30.0 * model.n * unguided.burnIn() / unguided.step()
                    : 20 * cost.jumps() * unguided.burnIn() / cost.duration();
            var first = new FilterSettings(
                    1,
                    1,
                    true,
                    step > 0 ? step : Double.POSITIVE_INFINITY,
                    unguided,
                    Double.isFinite(settling) ? settling : 0);
            var untuned = new ParticleLikelihood(
                    this,
                    model,
                    data,
                    Observations.of(data),
                    runner,
                    new Pilot.Result(first, 0, 0, 0, 0),
                    anchors.seed());
            return untuned.with(
                    new Pilot(untuned, data.experiments().size(), anchors, runner)
                            .choose(first, data.design() == Design.TRACKED && model.linearisation != null, particles),
                    anchors.seed());
        }
    }

    private ParticleLikelihood(
            Models compiled,
            ParticleModel model,
            TimeCourses data,
            List<Observations> experiments,
            TaskRunner runner,
            Pilot.Result tuned,
            long seed) {
        super(model.prepared);
        this.compiled = compiled;
        this.model = model;
        this.data = data;
        this.experiments = experiments;
        this.runner = runner;
        this.tuned = tuned;
        this.seed = seed;
    }

    private ParticleLikelihood with(Pilot.Result other, long otherSeed) {
        return new ParticleLikelihood(compiled, model, data, experiments, runner, other, otherSeed);
    }

    /** The textbook's filter with so many particles and no guide at all, against which the guide's gain is measured. */
    public ExactLikelihood bootstrap(int particles) {
        return with(new Pilot.Result(tuned.settings().with(particles).blind(), 0, 0, 0, Anchors.PATIENT), seed);
    }

    int experiments() {
        return experiments.size();
    }

    /** One experiment's log-likelihood at the anchors' centre, and the work that it took. */
    double[] trial(FilterSettings settings, int experiment, Anchors anchors, long stream) {
        var filter = new ParticleFilter(model, settings, 10 * anchors.maxCost());
        return new double[] {
            experiments.get(experiment).total(terms(filter, experiment, anchors.centre(), stream)), filter.work()
        };
    }

    /** A track's whole log-likelihood stands at its first row. */
    private double[][] terms(ParticleFilter filter, int experiment, double[] parameters, long stream) {
        Observations own = experiments.get(experiment);
        List<Leg> legs = Leg.of(model.prepared, parameters, own.protocol());
        if (data.design() != Design.TRACKED) {
            return filter.snapshots(own, legs, Seeds.stream(stream, 0));
        }
        double[][] terms = own.newTerms();
        terms[0][0] = Vectors.logSumExp(
                filter.track(own, legs, ParticleFilter.Listener.NONE, Seeds.stream(stream, 0)).logWeights);
        return terms;
    }

    @Override
    public double[] terms(double[] parameters) {
        long stream =
                Arrays.stream(parameters).mapToLong(Double::doubleToLongBits).reduce(seed, Seeds::derive);
        double maxWork = Math.max(DEAREST * tuned.cost(), 1e8);
        return Observations.pointwise(
                data,
                experiments,
                runner.map(
                        experiments.size(),
                        i -> terms(
                                new ParticleFilter(model, tuned.settings(), maxWork),
                                i,
                                parameters,
                                Seeds.derive(stream, i))));
    }

    @Override
    public double value(double[] parameters, double @Nullable [] gradientOut) {
        if (gradientOut != null) {
            throw new InputException(
                    "`method(particle)` is a random estimate, and has no gradient. `method(fsp)` and `method(em)` have one.");
        }
        return finite(StatUtils.sum(terms(parameters)), null, "no particle could follow the data");
    }

    @Override
    public Method method() {
        return Method.PARTICLE;
    }

    @Override
    public String settings() {
        return tuned.settings().particles() + " particles"
                + (model.diffuses() && PathSimulator.truthFor(model.prepared.network()) == Method.SSA
                        ? " of the Langevin equation"
                        : "");
    }

    @Override
    public double cost() {
        return tuned.cost();
    }

    @Override
    public double error() {
        return Math.sqrt(tuned.variance());
    }

    @Override
    public boolean hasGradient() {
        return false;
    }

    @Override
    public ExactLikelihood tunedAt(Anchors anchors) {
        return compiled.tune(data, anchors, runner);
    }

    @Override
    public ExactLikelihood finer() {
        return replicate(Seeds.derive(seed, 1), 2);
    }

    @Override
    public ExactLikelihood replicate(long other, double effort) {
        double particles = Math.max(8, tuned.settings().particles() * effort);
        double factor = particles / tuned.settings().particles();
        return with(
                new Pilot.Result(
                        tuned.settings().with(particles),
                        tuned.meanLog(),
                        tuned.logMean(),
                        tuned.variance() / factor,
                        tuned.cost() * factor),
                other);
    }

    @Override
    public Optional<ConditionedPaths> paths(List<Expr> readouts) {
        CompiledFunction read = model.simulator.compile(readouts);
        FilterSettings settings = tuned.settings()
                .with(Math.max(PARTICLES_FOR_PATHS, tuned.settings().particles() / (double) experiments.size()));
        return Optional.of((cell, protocol, parameters, later, stream) -> {
            var filter = new ParticleFilter(model, settings, Anchors.PATIENT);
            var genealogy = new Genealogy(filter.bind(read));
            List<Leg> legs = Leg.of(
                    model.prepared, parameters, protocol, cell.under(protocol).lastMeasured(), later);
            return genealogy.paths(
                    filter.track(Observations.of(cell, protocol), legs, genealogy, Seeds.stream(stream, 0)),
                    protocol.times().length);
        });
    }
}
