package org.entromatch.inference.internal.particle;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.entromatch.common.internal.TooExpensive;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.dynamics.EventQueue;
import org.entromatch.forward.internal.dynamics.Leg;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.stochastic.Assignments;
import org.entromatch.forward.internal.stochastic.MarkovProcess;
import org.entromatch.inference.internal.likelihood.MeasuredRow;
import org.entromatch.inference.internal.likelihood.Observations;
import org.entromatch.inference.internal.likelihood.RowDensity;
import org.jspecify.annotations.Nullable;

/**
 * A guided particle filter (Gordon, Salmond and Smith 1993; Guarniero, Johansen and Lee 2017). The sum of its weights
 * is an unbiased estimate of a track's likelihood. For snapshots nothing is weighted, and each cell's density is
 * averaged over the paths. One thread's.
 */
final class ParticleFilter {
    private static final double WORK_OF_A_NODE = 6000;
    private static final double WORK_OF_A_DENSITY = 70;

    /** A move has at most so many times the particles of one of average cost. */
    private static final int MOST_FOR_A_CHEAP_MOVE = 8;

    private final ParticleModel model;
    private final FilterSettings settings;
    private final double maxWork;
    private final Slots slots;
    private final Mover mover;
    private final Assignments assignments;
    private final BoundFunction read;
    private final RowDensity density;
    private final Linearisation.@Nullable Bound linear;
    private final double[] state;
    private final double[] arguments;
    private double work;

    /** The leg that was taken last; null at the start. */
    private @Nullable Leg last;

    /** Hears of each row and each resampling. */
    interface Listener {
        Listener NONE = new Listener() {};

        default void row(Leg leg, Swarm swarm) {}

        default void resampled(int[] parents) {}
    }

    ParticleFilter(ParticleModel model, FilterSettings settings, double maxWork) {
        this.model = model;
        this.settings = settings;
        this.maxWork = maxWork;
        slots = model.prepared.newSlots();
        mover = model.newMover(slots);
        assignments = model.simulator.assignments(slots);
        read = model.arguments.bind(slots);
        density = new RowDensity(model.observables);
        linear = model.linearisation == null ? null : model.linearisation.new Bound(model.prepared.newSlots());
        state = new double[model.n];
        arguments = new double[read.outputCount()];
    }

    double work() {
        return work;
    }

    BoundFunction bind(CompiledFunction function) {
        return function.bind(slots);
    }

    private void spend(double more) {
        work += more;
        if (work > maxWork) {
            throw new TooExpensive("`method(particle)` would take too long here. Use `method(em)`.");
        }
    }

    /** Takes particles through a track. The result's weights are all zero if none could follow it. */
    Swarm track(Observations data, List<Leg> legs, Listener listener, RandomGenerator random) {
        Guide guide = guide(data, legs);
        int[] sizes = sizes(legs, guide);
        Swarm swarm = start(legs.get(0), guide, sizes[0], random);
        for (int index = 1;
                index < legs.size() && Vectors.logSumExp(swarm.logWeights) > Double.NEGATIVE_INFINITY;
                index++) {
            Leg leg = legs.get(index);
            List<Guide.Node> nodes = guide == null ? List.of() : guide.nodes.get(index);
            if (leg.kind() == Leg.Kind.MOVE) {
                move(leg, nodes, sizes[index], swarm, listener, random);
            } else {
                take(leg, nodes, swarm, random);
            }
            if (leg.kind() == Leg.Kind.ROW) {
                weigh(
                        swarm,
                        leg,
                        data.at(leg.index()),
                        guide == null ? new double[model.observables.size()] : guide.blur[leg.index()]);
                listener.row(leg, swarm);
            }
        }
        return swarm;
    }

    /**
     * Few jumps decide whether a particle meets a precise count, and they are cheap. So on the approach the particles
     * are resampled at each stretch, and multiplied (Del Moral and Murray 2015).
     */
    private void move(
            Leg leg, List<Guide.Node> nodes, int size, Swarm swarm, Listener listener, RandomGenerator random) {
        int from = 0;
        do {
            int to = Math.min(from + 1, nodes.size());
            while (to < nodes.size() && (model.diffuses() || settings.strength() == 0 || !nodes.get(to).approaches)) {
                to++;
            }
            List<Guide.Node> part = nodes.subList(from, to);
            double saving = from == 0
                    ? 1
                    : JumpMover.expected(nodes) / (3 + JumpMover.expected(nodes.subList(from, nodes.size())));
            listener.resampled(swarm.resample(
                    size * (int) Math.max(1, Math.sqrt(saving / 2)),
                    part.isEmpty() ? null : part.get(0).information,
                    settings.strength(),
                    random));
            take(part.isEmpty() ? leg : leg.between(part.get(0).from, nodes.get(to - 1).to), part, swarm, random);
            from = to;
        } while (from < nodes.size());
    }

    /** The log density of each different row of some snapshots. */
    double[][] snapshots(Observations data, List<Leg> legs, RandomGenerator random) {
        double[][] terms = data.newTerms();
        Swarm swarm = start(legs.get(0), null, settings.particles(), random);
        for (Leg leg : legs.subList(1, legs.size())) {
            take(leg, List.of(), swarm, random);
            if (leg.kind() != Leg.Kind.ROW) {
                continue;
            }
            List<MeasuredRow> rows = data.rows().get(leg.index());
            spend(WORK_OF_A_DENSITY * swarm.size() * rows.size());
            double[][] given = new double[swarm.size()][arguments.length];
            IntStream.range(0, given.length)
                    .forEach(particle -> read.apply(leg.from(), swarm.take(particle, state), given[particle]));
            double[] logs = new double[swarm.size()];
            Arrays.setAll(terms[leg.index()], r -> {
                Arrays.setAll(
                        logs,
                        particle -> swarm.logWeights[particle] + density.logDensity(rows.get(r), given[particle]));
                return rows.get(r).isEmpty() ? 0 : Vectors.logSumExp(logs);
            });
        }
        return terms;
    }

    /** Even the bootstrap filter takes its sizes from the guide, unless that would cost more than its particles do. */
    private @Nullable Guide guide(Observations data, List<Leg> legs) {
        if (linear == null
                || !settings.looksAhead()
                || (settings.strength() == 0
                        && model.diffuses()
                        && model.observables.stream()
                                .noneMatch(each -> each.law().isExact()))) {
            return null;
        }
        var guide = new Guide(
                model,
                linear,
                data,
                legs,
                settings.longest(),
                settings.unguided().burnIn());
        spend(WORK_OF_A_NODE
                * (1 + Math.pow(model.n / 5.0, 3))
                * guide.nodes.stream().mapToInt(List::size).sum());
        return guide.isUsable() ? guide : null;
    }

    /**
     * By leg. Where jumps are few, particles are cheap and the process is at its most erratic, so those moves get more
     * of them.
     */
    private int[] sizes(List<Leg> legs, @Nullable Guide guide) {
        double[] costs = IntStream.range(0, legs.size())
                .mapToDouble(i -> legs.get(i).kind() != Leg.Kind.MOVE
                        ? 0
                        : guide == null || model.diffuses() ? 1 : 30 + JumpMover.expected(guide.nodes.get(i)))
                .toArray();
        double typical = Vectors.dot(costs, costs) / StatUtils.sum(costs);
        int[] sizes = new int[legs.size()];
        for (int i = sizes.length - 1; i >= 0; i--) {
            int factor = costs[i] > 0
                    ? Integer.highestOneBit(
                            (int) Math.max(1, Math.min(MOST_FOR_A_CHEAP_MOVE, Math.sqrt(typical / costs[i]))))
                    : 1;
            sizes[i] = costs[i] > 0 || i + 1 == sizes.length ? factor * settings.particles() : sizes[i + 1];
        }
        boolean drawnBlindly = model.prepared.network().states().stream()
                .map(Network.State::initial)
                .anyMatch(law -> !law.isExact() && (!law.isNormalOnScale() || settings.strength() == 0));
        sizes[0] *= drawnBlindly && !model.prepared.network().steady() ? MOST_FOR_A_CHEAP_MOVE / 2 : 1;
        return sizes;
    }

    private Swarm start(Leg leg, @Nullable Guide guide, int size, RandomGenerator random) {
        slots.set(0, leg.slots());
        last = null;
        var swarm = new Swarm(model.n, size);
        GuidedNormals proposal = guide == null || settings.strength() == 0 ? null : startProposal(guide);
        double[] normals = new double[proposal == null ? 0 : model.n];
        for (int particle = 0; particle < size; particle++) {
            if (proposal != null && guide != null) {
                swarm.weigh(particle, proposal.draw(guide.start().offset().data, 0, normals, 0, 1, random));
            }
            assignments.initialise(leg.from(), state, normals, random);
            swarm.put(particle, state);
        }
        spend(size
                * (20.0
                        + 300
                                * model.prepared.network().states().stream()
                                        .filter(each -> each.initial().family().isCount())
                                        .count()));
        return swarm;
    }

    /** Only initial values that are functions of a standard normal can be steered. The others count as noise. */
    private @Nullable GuidedNormals startProposal(Guide guide) {
        List<Network.State> states = model.prepared.network().states();
        DMatrixRMaj steered = guide.start().jacobian().copy();
        Arrays.setAll(steered.data, at -> states.get(at % model.n).initial().isNormalOnScale() ? steered.data[at] : 0);
        DMatrixRMaj others = CommonOps_DDRM.subtract(guide.start().jacobian(), steered, null);
        return CommonOps_DDRM.elementMaxAbs(steered) == 0
                ? null
                : GuidedNormals.of(
                        steered,
                        guide.nodes.get(0).get(0).after.beforeNoise(CommonOps_DDRM.multTransB(others, others, null)),
                        0.8 * settings.strength());
    }

    private void take(Leg leg, List<Guide.Node> nodes, Swarm swarm, RandomGenerator random) {
        cross(leg, swarm, random);
        slots.set(0, leg.slots());
        if (leg.kind() == Leg.Kind.MOVE) {
            spend(30.0 * swarm.size() + mover.move(swarm, leg, nodes, settings.strength(), settings.longest(), random));
        } else if (leg.kind() == Leg.Kind.SETTLE) {
            // The run-in is a move without a guide, in which the time that the rates see stands still.
            MarkovProcess held = settings.unguided().bindHeld(slots, 1);
            spend(settings.costOfSettling() * swarm.size());
            swarm.change(
                    state, () -> held.advance(state, 0, settings.unguided().burnIn(), new RandomGenerator[] {random}));
        } else if (leg.kind() == Leg.Kind.EVENT) {
            swarm.change(state, () -> assignments.fire(leg.index(), leg.from(), state, random));
        }
    }

    /** Where the slots change between legs, or time begins to run, events that depend on the state may be due. */
    private void cross(Leg leg, Swarm swarm, RandomGenerator random) {
        EventQueue queue = assignments.queue();
        boolean atStart = last == null || last.kind() == Leg.Kind.SETTLE;
        if (queue != null
                && leg.kind() != Leg.Kind.SETTLE
                && (last == null || atStart || !Arrays.equals(last.slots(), leg.slots()))) {
            List<BitSet> before = IntStream.range(0, swarm.size())
                    .mapToObj(particle ->
                            atStart ? queue.heldBeforeStart() : queue.holding(leg.from(), swarm.take(particle, state)))
                    .toList();
            slots.set(0, leg.slots());
            for (int particle = 0; particle < swarm.size(); particle++) {
                if (swarm.isAlive(particle)) {
                    assignments.fireDue(before.get(particle), leg.from(), swarm.take(particle, state), random);
                    swarm.put(particle, state);
                }
            }
        }
        last = leg;
    }

    private void weigh(Swarm swarm, Leg leg, MeasuredRow row, double[] blur) {
        if (row.isEmpty()) {
            return;
        }
        spend(WORK_OF_A_DENSITY * swarm.size() * blur.length);
        for (int particle = 0; particle < swarm.size(); particle++) {
            if (swarm.isAlive(particle)) {
                read.apply(leg.from(), swarm.take(particle, state), arguments);
                for (int i = 0; i < blur.length; i++) {
                    swarm.weigh(
                            particle,
                            blur[i] > 0
                                    ? density.logDensityBlurred(row, i, arguments, blur[i])
                                    : density.logDensity(row, i, arguments));
                }
            }
        }
    }
}
