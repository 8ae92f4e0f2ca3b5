package org.entromatch.forward.internal.master;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.dynamics.Leg;
import org.entromatch.forward.internal.network.Cycle;

/** Finds the points of a lattice that some itineraries can reach, which takes care of conservation laws. */
final class Reach {
    /** Where in a move the rates are looked at, to see which channels are open. */
    private static final double[] PROBES = {0.07, 0.31, 0.53, 0.89};

    /** The sides by which probability may leave. */
    final BitSet open = new BitSet();

    private final MasterEquation equation;
    private final Lattice lattice;
    private final List<Passage> passages;
    private final int maxStates;
    private final Map<Long, Point> reached = new HashMap<>();
    private final Deque<Visit> fresh = new ArrayDeque<>();
    private final List<RateProbe> rates = new ArrayList<>();
    private final List<EventProbe> events = new ArrayList<>();

    /** Recurring events come in turn from a steady start. A point that is never met before one need not follow it. */
    private final List<Integer> turns;

    /** The channels that can fire at a point, and the turns in which it is reached. */
    private record Point(BitSet channels, BitSet turns) {}

    private record Visit(long point, int turn) {}

    private record RateProbe(Leg leg, List<BoundFunction> groups) {}

    private record EventProbe(int event, double time, BoundFunction arguments) {}

    Reach(MasterEquation equation, Lattice lattice, List<Passage> passages, List<Leg> legs, int maxStates) {
        this.equation = equation;
        this.lattice = lattice;
        this.passages = passages;
        this.maxStates = maxStates;
        turns = equation.cycle.filter(cycle -> equation.model.network().steady()).stream()
                .flatMap(cycle -> cycle.phases().stream())
                .map(Cycle.Phase::event)
                .filter(event -> event != Cycle.NO_EVENT)
                .toList();
        distinct(legs).forEach(this::prepare);
        while (!fresh.isEmpty()) {
            follow(fresh.pop());
        }
    }

    long[] points() {
        return reached.keySet().stream().mapToLong(point -> point).sorted().toArray();
    }

    BitSet channelsAt(long point) {
        return Objects.requireNonNull(reached.get(point)).channels();
    }

    /** One leg of each kind, slots and, where it matters, time. */
    private Collection<Leg> distinct(List<Leg> legs) {
        Map<List<Object>, Leg> distinct = new LinkedHashMap<>();
        for (Leg leg : legs) {
            if (leg.kind() != Leg.Kind.ROW) {
                boolean timeless = leg.kind() == Leg.Kind.EVENT
                        ? equation.events.get(leg.index()).fixed()
                        : equation.autonomous && leg.kind() == Leg.Kind.MOVE;
                distinct.putIfAbsent(
                        List.of(
                                leg.kind(),
                                leg.index(),
                                timeless && leg.kind() == Leg.Kind.EVENT ? "" : Arrays.toString(leg.slots()),
                                timeless ? 0 : leg.from()),
                        leg);
            }
        }
        return distinct.values();
    }

    private void prepare(Leg leg) {
        Slots slots = equation.model.newSlots();
        slots.set(0, leg.slots());
        if (leg.kind() == Leg.Kind.START) {
            lattice.initial(
                    equation.initial.arguments().bind(slots), leg.from(), true, (point, share) -> add(point, 0));
            return;
        }
        for (int event : leg.kind() == Leg.Kind.EVENT
                ? List.of(leg.index())
                : leg.kind() == Leg.Kind.SETTLE ? turns : List.<Integer>of()) {
            events.add(new EventProbe(
                    event, leg.from(), equation.events.get(event).arguments().bind(slots)));
        }
        if (leg.kind() != Leg.Kind.EVENT) {
            rates.add(new RateProbe(
                    leg,
                    equation.groups.stream()
                            .map(group -> group.function().bind(slots))
                            .toList()));
        }
    }

    private void add(long point, int turn) {
        BitSet known = reached.computeIfAbsent(point, key -> new Point(new BitSet(), new BitSet()))
                .turns();
        if (!known.get(turn)) {
            known.set(turn);
            fresh.push(new Visit(point, turn));
        }
        if (reached.size() > maxStates) {
            throw lattice.tooLarge();
        }
    }

    private void follow(Visit visit) {
        long point = visit.point();
        int phase = lattice.phase(point);
        BitSet channels = channelsAt(point);
        if (phase > 0) {
            channels.set(lattice.unfolded.get(phase - 1));
        } else {
            double[] at = lattice.variables(point);
            rates.forEach(probe -> probe(probe, at, channels));
            for (EventProbe probe : events) {
                int turn = turns.indexOf(probe.event());
                if (turn < 0 || turn == visit.turn()) {
                    int next = turn < 0 ? visit.turn() : (turn + 1) % turns.size();
                    lattice.assigned(
                            point,
                            probe.event(),
                            probe.arguments(),
                            probe.time(),
                            true,
                            (target, share) -> add(target, next));
                }
            }
        }
        for (Passage passage : passages) {
            boolean fires = channels.get(passage.channel());
            // A drift may turn round at other parameters.
            if (passage.phase() == phase && (fires || passage.motion() != Channel.Motion.JUMP)) {
                channels.set(passage.channel());
                passage.follow(
                        equation,
                        lattice,
                        point,
                        (target, share) -> add(target, visit.turn()),
                        side -> open.set(side, fires || open.get(side)));
            }
        }
    }

    private void probe(RateProbe probe, double[] at, BitSet channels) {
        for (int g = 0; g < probe.groups().size(); g++) {
            MasterEquation.RateGroup group = equation.groups.get(g);
            double[] out = new double[group.function().outputCount()];
            for (int i = 0; i < (group.timed() ? PROBES.length : 1); i++) {
                probe.groups()
                        .get(g)
                        .apply(probe.leg().from() + PROBES[i] * probe.leg().length(), at, out);
                int place = 0;
                for (int channel : group.members()) {
                    channels.set(channel, out[place] > 0 || channels.get(channel));
                    place += equation.channels.get(channel).width();
                }
            }
        }
    }
}
