package org.entromatch.inference.internal.likelihood.particle;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.dynamics.Leg;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.process.Assignments;
import org.entromatch.forward.internal.process.GuidedNormals;
import org.entromatch.forward.internal.process.MarkovProcess;
import org.entromatch.forward.internal.process.Swarm;
import org.entromatch.forward.internal.stochastic.Ensemble;
import org.entromatch.inference.internal.density.Resampling;
import org.entromatch.inference.internal.likelihood.MeasuredRow;
import org.entromatch.inference.internal.likelihood.Observations;
import org.jspecify.annotations.Nullable;

/**
 * A guided particle filter (Gordon, Salmond and Smith 1993; Guarniero, Johansen and Lee 2017). The sum of its weights
 * is an unbiased estimate of a track's likelihood. For snapshots nothing is weighted, and each cell's density is
 * averaged over the paths. It keeps its work space from one run to the next. One thread's.
 */
final class ParticleFilter {
    /** Of linearising in one stretch, for a few states. */
    private static final double COST_OF_A_STRETCH = 1200;

    /** Finding the path to linearise along takes so many passes. */
    private static final int PASSES_FOR_A_ROUTE = 5;

    /** A particle that needs more jumps between two times has blown up. */
    private static final long MAX_JUMPS = 5_000_000;

    /** A move has at most so many times the particles of one of average cost. */
    private static final int MOST_FOR_A_CHEAP_MOVE = 8;

    /** Leaps cost far less than the jumps that they stand for, so a count of jumps says no more than this. */
    private static final double MAX_SAVING = 500;

    private final ParticleModel model;
    private final Ensemble paths;
    private final Slots slots;
    private final Swarm swarm;
    private final Assignments assignments;
    private final Scales scales;
    private final Resampler resampler = new Resampler();
    private final Linearisation.@Nullable Bound linear;
    private final MarkovProcess plain;
    private @Nullable MarkovProcess steered;
    private @Nullable Runnable settling;

    /** The leg that was taken last; null at the start. */
    private @Nullable Leg last;

    /** Hears of each row and each resampling. */
    interface Listener {
        Listener NONE = new Listener() {};

        default void row(Leg leg, Swarm swarm) {}

        /** The first entries give each new particle's parent. */
        default void resampled(int[] parents, int count) {}
    }

    /** For settings with these paths. */
    ParticleFilter(ParticleModel model, Ensemble paths) {
        this.model = model;
        this.paths = paths;
        slots = model.prepared.newSlots();
        swarm = new Swarm(model.n, true);
        assignments = model.simulator.assignments(slots);
        scales = new Scales(model.scales, slots, model.n);
        linear = model.linearisation == null ? null : model.linearisation.new Bound(model.prepared.newSlots());
        plain = paths.bind(slots, assignments, false);
    }

    /** The particles as the last run left them, with its cost. */
    Swarm swarm() {
        return swarm;
    }

    BoundFunction bind(CompiledFunction function) {
        return function.bind(slots);
    }

    /** The route of a track at some parameters; empty if it has no guide there. */
    Optional<Route> route(Observations data, List<Leg> legs, FilterSettings settings) {
        return guide(data, legs, settings, null).map(Guide::route);
    }

    private Optional<Guide> guide(Observations data, List<Leg> legs, FilterSettings settings, @Nullable Route route) {
        return Optional.ofNullable(settings.looksAhead() ? linear : null)
                .map(bound -> new Guide(model, bound, data, legs, settings, route))
                .filter(Guide::isUsable);
    }

    /**
     * Takes particles through a track, and returns the logarithm of their total weight.
     *
     * @param kept a route from nearby parameters, if there is one
     * @param efforts by leg, a factor on the number of particles; or empty
     */
    double track(
            Observations data,
            List<Leg> legs,
            FilterSettings settings,
            @Nullable Route kept,
            double[] efforts,
            Listener listener,
            long seed) {
        Route route = kept != null && kept.follows(legs) ? kept : null;
        boolean needsGuide = settings.strength() > 0 || (route == null && !model.blurred.isEmpty());
        Guide guide = needsGuide ? guide(data, legs, settings, route).orElse(null) : null;
        double guiding = guide == null ? 0 : cost(guide) * (route == null ? PASSES_FOR_A_ROUTE : 1);
        route = route == null && guide != null ? guide.route() : route;
        guide = settings.strength() > 0 ? guide : null;
        int[] sizes = sizes(legs, settings, route, efforts);
        RandomGenerator random = new SplittableRandom(seed);
        start(legs.get(0), guide, settings.strength(), sizes[0], random);
        swarm.spend(guiding);
        double[] sharp = new double[model.observables.size()];
        for (int index = 1; index < legs.size(); index++) {
            Leg leg = legs.get(index);
            Route.Part part = route == null ? null : route.parts().get(index);
            swarm.limitJumps(part == null ? MAX_JUMPS : (long) Math.min(MAX_JUMPS, 2e4 + 100 * part.jumpsFrom(0)));
            if (leg.kind() == Leg.Kind.SETTLE) {
                swarm.limitJumps(MAX_JUMPS);
            }
            if (leg.kind() != Leg.Kind.MOVE) {
                take(leg);
            } else if (guide != null && part != null) {
                if (!steer(leg, guide.nodes.get(index), part, sizes[index], settings, listener, random)) {
                    return Double.NEGATIVE_INFINITY;
                }
            } else if (resampler.resample(swarm, sizes[index], null, 0, listener, random)) {
                take(leg);
            } else {
                return Double.NEGATIVE_INFINITY;
            }
            if (leg.kind() == Leg.Kind.ROW) {
                double[] blur = route == null ? sharp : route.blur()[leg.index()];
                scales.weigh(swarm, leg.from(), data.at(leg.index()), blur, swarm.logWeights());
                listener.row(leg, swarm);
            }
        }
        return resampler.logTotal(swarm.logWeights(), swarm.size());
    }

    private double cost(Guide guide) {
        return COST_OF_A_STRETCH
                * (1 + Math.pow(model.n / 5.0, 3))
                * guide.nodes.stream().mapToInt(List::size).sum();
    }

    /**
     * Few jumps decide whether a particle meets a precise count, and they are cheap. So on the approach the particles
     * are resampled at each stretch, and multiplied (Del Moral and Murray 2015). False if none is left.
     */
    private boolean steer(
            Leg leg,
            List<Guide.Node> nodes,
            Route.Part part,
            int size,
            FilterSettings settings,
            Listener listener,
            RandomGenerator random) {
        if (steered == null) {
            steered = paths.bind(slots, assignments, true);
        }
        MarkovProcess process = steered;
        enter(leg);
        for (int from = 0, to; from < nodes.size(); from = to) {
            to = settings.bridges() ? nodes.size() : Math.max(from + 1, part.approach());
            double saving = from == 0 ? 1 : Math.min(MAX_SAVING, part.jumpsFrom(0) / (3 + part.jumpsFrom(from)));
            int count = size * (int) Math.max(1, Math.sqrt(saving / 2));
            if (!resampler.resample(swarm, count, nodes.get(from).atStart(), settings.strength(), listener, random)) {
                return false;
            }
            process.advance(swarm, nodes.subList(from, to), settings.strength());
        }
        return true;
    }

    /**
     * Moves equally weighted particles on without a guide or any data.
     *
     * @param legs the one that was taken last, and then those to take
     * @param from the particles after that one; null at the start
     */
    void forecast(List<Leg> legs, @Nullable Swarm from, int size, RandomGenerator random) {
        swarm.limitJumps(MAX_JUMPS);
        start(legs.get(0), null, 0, size, random);
        if (from != null) {
            int[] parents =
                    Resampling.systematic(Vectors.shares(Arrays.copyOf(from.logWeights(), from.size())), size, random);
            double[] state = new double[model.n];
            IntStream.range(0, size).forEach(particle -> swarm.put(particle, from.take(parents[particle], state)));
            last = legs.get(0);
        }
        legs.subList(1, legs.size()).forEach(this::take);
    }

    /** The log density of each different row of some snapshots. */
    double[][] snapshots(Observations data, List<Leg> legs, int particles, long seed) {
        double[][] terms = data.newTerms();
        swarm.limitJumps(MAX_JUMPS);
        start(legs.get(0), null, 0, particles, new SplittableRandom(seed));
        double[] logs = new double[particles];
        double[] sharp = new double[model.observables.size()];
        for (Leg leg : legs.subList(1, legs.size())) {
            take(leg);
            List<MeasuredRow> rows = leg.kind() == Leg.Kind.ROW ? data.rows().get(leg.index()) : List.of();
            for (int r = 0; r < rows.size(); r++) {
                System.arraycopy(swarm.logWeights(), 0, logs, 0, particles);
                scales.weigh(swarm, leg.from(), rows.get(r), sharp, logs);
                swarm.spend(5.0 * particles);
                terms[leg.index()][r] = rows.get(r).isEmpty() ? 0 : resampler.logTotal(logs, particles);
            }
        }
        return terms;
    }

    /**
     * By leg. Where jumps are few, particles are cheap and the process is at its most erratic, so those moves get more
     * of them.
     */
    private int[] sizes(List<Leg> legs, FilterSettings settings, @Nullable Route route, double[] efforts) {
        double[] costs = new double[legs.size()];
        for (int i = 0; i < costs.length; i++) {
            // A fixed step costs the same however many reactions fire in it.
            double jumps = route == null || model.prepared.network().timing().isStepped()
                    ? 0
                    : route.parts().get(i).jumpsFrom(0);
            costs[i] = legs.get(i).kind() == Leg.Kind.MOVE ? 30 + jumps : 0;
        }
        double typical = Vectors.dot(costs, costs) / StatUtils.sum(costs);
        int[] sizes = new int[legs.size()];
        for (int i = sizes.length - 1; i >= 0; i--) {
            int factor = costs[i] > 0
                    ? Integer.highestOneBit(
                            (int) Math.max(1, Math.min(MOST_FOR_A_CHEAP_MOVE, Math.sqrt(typical / costs[i]))))
                    : 1;
            sizes[i] = costs[i] > 0 || i + 1 == sizes.length
                    ? (int) (factor * (efforts.length > 0 ? efforts[i] : 1) * settings.particles())
                    : sizes[i + 1];
        }
        boolean drawnBlindly = model.prepared.network().states().stream()
                .map(Network.State::initial)
                .anyMatch(law -> !law.isExact() && (!law.isNormalOnScale() || settings.strength() == 0));
        sizes[0] *= drawnBlindly && !model.prepared.network().steady() ? MOST_FOR_A_CHEAP_MOVE / 2 : 1;
        return sizes;
    }

    private void start(Leg leg, @Nullable Guide guide, double strength, int size, RandomGenerator random) {
        slots.set(0, leg.slots());
        last = null;
        swarm.reset(size, random.nextLong(), 0);
        GuidedNormals proposal = guide == null ? null : startProposal(guide, strength);
        if (guide == null || proposal == null) {
            assignments.initialise(swarm, leg.from());
            return;
        }
        double[] normals = new double[model.n];
        assignments.initialise(swarm, leg.from(), particle -> {
            swarm.weigh(particle, proposal.draw(guide.start().offset().data, normals, random));
            return normals;
        });
    }

    /** Only initial values that are functions of a standard normal can be steered. The others count as noise. */
    private @Nullable GuidedNormals startProposal(Guide guide, double strength) {
        List<Network.State> states = model.prepared.network().states();
        DMatrixRMaj steered = guide.start().jacobian().copy();
        Arrays.setAll(steered.data, at -> states.get(at % model.n).initial().isNormalOnScale() ? steered.data[at] : 0);
        DMatrixRMaj others = CommonOps_DDRM.subtract(guide.start().jacobian(), steered, null);
        return CommonOps_DDRM.elementMaxAbs(steered) == 0
                ? null
                : GuidedNormals.of(
                        steered,
                        guide.nodes
                                .get(0)
                                .get(0)
                                .after
                                .beforeNoise(CommonOps_DDRM.multTransB(others, others, null))
                                .lookahead(),
                        0.8 * strength);
    }

    private void take(Leg leg) {
        enter(leg);
        if (leg.kind() == Leg.Kind.MOVE) {
            plain.advance(swarm, leg.from(), leg.to());
        } else if (leg.kind() == Leg.Kind.SETTLE) {
            settling = settling != null ? settling : paths.runIn(slots, assignments, swarm);
            settling.run();
        } else if (leg.kind() == Leg.Kind.EVENT) {
            assignments.fire(swarm, leg.index(), leg.from());
        }
    }

    /** Where the slots change between legs, or time begins to run, events that depend on the state may be due. */
    private void enter(Leg leg) {
        boolean atStart = last == null || last.kind() == Leg.Kind.SETTLE;
        if (leg.kind() == Leg.Kind.SETTLE) {
            slots.set(0, leg.slots());
        } else if (last == null || atStart || !Arrays.equals(last.slots(), leg.slots())) {
            assignments.watching(swarm, leg.from(), atStart, () -> slots.set(0, leg.slots()));
        }
        last = leg;
    }
}
