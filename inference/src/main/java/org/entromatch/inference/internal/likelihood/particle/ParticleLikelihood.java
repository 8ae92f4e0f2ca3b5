package org.entromatch.inference.internal.likelihood.particle;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.Design;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.Seeds;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Leg;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.stochastic.Ensemble;
import org.entromatch.forward.internal.stochastic.PathCost;
import org.entromatch.inference.internal.likelihood.Anchors;
import org.entromatch.inference.internal.likelihood.ConditionedPaths;
import org.entromatch.inference.internal.likelihood.ExactLikelihood;
import org.entromatch.inference.internal.likelihood.ExactMethod;
import org.entromatch.inference.internal.likelihood.Observations;
import org.entromatch.inference.internal.likelihood.RowFilter;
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
                    && network.observables().stream().anyMatch(each -> ParticleModel.isUnreachable(each, network));
            return ExactMethod.needsCells(data)
                    .or(() -> pointsInADensity
                            ? Optional.of(
                                    "no path of an equation meets a snapshot that has no error. Use `method(mixture)`")
                            : Optional.empty());
        }

        @Override
        public Tunable prepare(Dynamics guide, Solver solver) {
            var model = new ParticleModel(guide.model(), solver.withMethod(Method.PARTICLE));
            return (data, anchors, runner) -> tune(model, solver, data, anchors, 0, runner);
        }
    };

    /** An evaluation may take so many times what it did where the filter was tuned. */
    private static final double MAX_COST_RATIO = 30;

    private static final int PARTICLES_FOR_PATHS = 200;
    private static final int PARTICLES_FOR_RANKS = 500;

    private final Filters filters;
    private final Solver solver;
    private final TimeCourses data;
    private final TaskRunner runner;
    private final Pilot.Result tuned;
    private final long seed;

    /** How often the step has been halved. */
    private final int level;

    private static ParticleLikelihood tune(
            ParticleModel model, Solver solver, TimeCourses data, Anchors anchors, int level, TaskRunner runner) {
        Protocol longest = data.longestProtocol();
        Ensemble paths = model.simulator.ensemble(
                anchors.centre(), longest, anchors.precise() ? 10 * data.rows() : data.rows(), runner);
        // The simulator's steps are half as long as its tolerance needs. Few rows can do without that.
        boolean coarse = solver.step() == 0 && data.rows() <= 200 && !anchors.precise();
        paths = paths.withSteps(coarse ? 2 : 1);
        for (int i = 0; i < level; i++) {
            paths = paths.withHalfTheStep();
        }
        FilterSettings first = FilterSettings.of(paths, () -> {
            PathCost cost = model.simulator.cost(anchors.centre(), longest);
            return cost.duration() / cost.relaxations();
        });
        var filters = new Filters(model, data, first, anchors.centre());
        return new ParticleLikelihood(
                filters,
                solver,
                data,
                runner,
                new Pilot(filters, anchors, runner).choose(first, solver.particles()),
                anchors.seed(),
                level);
    }

    private ParticleLikelihood(
            Filters filters,
            Solver solver,
            TimeCourses data,
            TaskRunner runner,
            Pilot.Result tuned,
            long seed,
            int level) {
        super(filters.model.prepared);
        this.filters = filters;
        this.solver = solver;
        this.data = data;
        this.runner = runner;
        this.tuned = tuned;
        this.seed = seed;
        this.level = level;
    }

    private ParticleLikelihood with(Pilot.Result other, long otherSeed) {
        return new ParticleLikelihood(filters, solver, data, runner, other, otherSeed, level);
    }

    /** The textbook's filter, with so many particles, exact jumps and no guide, against which others are measured. */
    public ExactLikelihood bootstrap(int particles) {
        FilterSettings blind = tuned.settings().with(particles).blind().exactly();
        return new ParticleLikelihood(
                new Filters(filters.model, data, blind, filters.anchor()),
                solver,
                data,
                runner,
                new Pilot.Result(blind, 0, 0, 0, Anchors.PATIENT),
                seed,
                level);
    }

    @Override
    public double[] terms(double[] parameters) {
        long stream =
                Arrays.stream(parameters).mapToLong(Double::doubleToLongBits).reduce(seed, Seeds::derive);
        double maxCost = Math.max(MAX_COST_RATIO * tuned.cost(), 1e8);
        return steppedFor(parameters).terms(parameters, maxCost, stream);
    }

    private double[] terms(double[] parameters, double maxCost, long stream) {
        return Observations.pointwise(
                data, filters.experiments, runner.map(filters.experiments.size(), i -> filters.run(
                                tuned.settings(), i, parameters, maxCost, Seeds.derive(stream, i))
                        .terms()));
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
        return tuned.settings().particles() + " particles, "
                + (filters.model.stepped
                        ? "in the model's steps"
                        : "by " + tuned.settings().paths().method());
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
        return tune(filters.model, solver, data, anchors, level, runner);
    }

    @Override
    public ParticleLikelihood finer() {
        FilterSettings halved = tuned.settings().withHalfTheStep();
        return halved.equals(tuned.settings())
                ? this
                : new ParticleLikelihood(
                        filters.halved(),
                        solver,
                        data,
                        runner,
                        new Pilot.Result(halved, tuned.meanLog(), tuned.logMean(), tuned.variance(), 2 * tuned.cost()),
                        seed,
                        level + 1);
    }

    /** With the step that these parameters need. */
    private ParticleLikelihood steppedFor(double[] parameters) {
        ParticleLikelihood stepped = this;
        for (int i = tuned.settings().paths().halvingsAt(parameters); i > 0; i--) {
            stepped = stepped.finer();
        }
        return stepped;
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
        ParticleModel model = filters.model;
        CompiledFunction read = model.simulator.compile(readouts);
        return Optional.of((cell, protocol, parameters, later, stream) -> {
            ParticleLikelihood stepped = steppedFor(parameters);
            FilterSettings settings = stepped.forOneCell(PARTICLES_FOR_PATHS);
            ParticleFilter filter = stepped.filters.newFilter();
            filter.swarm().limitCost(Anchors.PATIENT);
            var genealogy = new Genealogy(filter.bind(read), model.n);
            List<Leg> legs = Leg.of(
                    model.prepared, parameters, protocol, cell.under(protocol).lastMeasured(), later);
            filter.track(Observations.of(cell, protocol), legs, settings, null, new double[0], genealogy, stream);
            return genealogy.paths(filter.swarm(), protocol.times().length);
        });
    }

    @Override
    public Optional<RowFilter> rowFilter() {
        return Optional.of((cell, parameters, stream) ->
                RowForecasts.of(filters, forOneCell(PARTICLES_FOR_RANKS), cell, parameters, stream));
    }

    private FilterSettings forOneCell(int fewest) {
        return tuned.settings()
                .with(Math.max(fewest, tuned.settings().particles() / (double) filters.experiments.size()));
    }
}
