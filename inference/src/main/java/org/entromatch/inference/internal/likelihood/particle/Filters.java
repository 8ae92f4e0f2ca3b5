package org.entromatch.inference.internal.likelihood.particle;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.entromatch.common.Design;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.dynamics.Leg;
import org.entromatch.inference.internal.likelihood.Anchors;
import org.entromatch.inference.internal.likelihood.Observations;
import org.jspecify.annotations.Nullable;

/**
 * The filters of some experiments at one step. It keeps idle filters, and each track's route at the parameters for which
 * it was made. Threads share it.
 */
final class Filters {
    final ParticleModel model;
    final List<Observations> experiments;
    private final boolean tracked;

    private final FilterSettings first;
    private final double[] anchor;
    private final Map<Integer, Optional<Route>> routes = new ConcurrentHashMap<>();
    private final Map<Integer, double[]> efforts = new ConcurrentHashMap<>();
    private @Nullable Filters halved;

    private final Queue<ParticleFilter> idle = new ConcurrentLinkedQueue<>();

    /**
     * What one run gave.
     *
     * @param terms by row; a track's whole log-likelihood stands at its first
     */
    record Pass(double[][] terms, double cost) {}

    /** For settings that differ from these only in their particles and their guide. */
    Filters(ParticleModel model, TimeCourses data, FilterSettings first, double[] anchor) {
        this(model, Observations.of(data), data.design() == Design.TRACKED, first, anchor);
    }

    private Filters(
            ParticleModel model,
            List<Observations> experiments,
            boolean tracked,
            FilterSettings first,
            double[] anchor) {
        this.model = model;
        this.first = first;
        this.anchor = anchor;
        this.experiments = experiments;
        this.tracked = tracked;
    }

    /** Those for half the step. */
    synchronized Filters halved() {
        halved = halved != null ? halved : new Filters(model, experiments, tracked, first.withHalfTheStep(), anchor);
        return halved;
    }

    double[] anchor() {
        return anchor;
    }

    /** Whether a guide can help. */
    boolean canBeGuided() {
        return tracked && model.linearisation != null;
    }

    Pass run(FilterSettings settings, int experiment, double[] parameters, double maxCost, long seed) {
        ParticleFilter filter = Objects.requireNonNullElseGet(idle.poll(), this::newFilter);
        try {
            Observations own = experiments.get(experiment);
            List<Leg> legs = Leg.of(model.prepared, parameters, own.protocol());
            filter.swarm().limitCost(maxCost);
            if (!tracked) {
                return new Pass(
                        filter.snapshots(own, legs, settings.particles(), seed),
                        filter.swarm().cost());
            }
            Route route = settings.looksAhead() ? route(filter, experiment).orElse(null) : null;
            double[][] terms = own.newTerms();
            double[] known = settings.looksAhead() && settings.strength() == 0
                    ? efforts(filter, experiment, route)
                    : new double[0];
            filter.swarm().limitCost(maxCost);
            terms[0][0] = filter.track(
                    own,
                    legs,
                    settings,
                    route,
                    known.length == legs.size() ? known : new double[0],
                    ParticleFilter.Listener.NONE,
                    seed);
            return new Pass(terms, filter.swarm().cost());
        } finally {
            idle.add(filter);
        }
    }

    ParticleFilter newFilter() {
        return new ParticleFilter(model, first.paths());
    }

    private double[] efforts(ParticleFilter filter, int experiment, @Nullable Route route) {
        return efforts.computeIfAbsent(experiment, key -> {
            Observations own = experiments.get(experiment);
            List<Leg> legs = Leg.of(model.prepared, anchor, own.protocol());
            var trouble = new Efforts(own.rows().size());
            filter.swarm().limitCost(Anchors.PATIENT);
            filter.track(
                    own, legs, first.guidedBy(0).with(Efforts.PARTICLES), route, new double[0], trouble, experiment);
            return trouble.byLeg(legs);
        });
    }

    private Optional<Route> route(ParticleFilter filter, int experiment) {
        Observations own = experiments.get(experiment);
        return routes.computeIfAbsent(
                experiment, key -> filter.route(own, Leg.of(model.prepared, anchor, own.protocol()), first));
    }
}
