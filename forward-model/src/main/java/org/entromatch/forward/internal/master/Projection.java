package org.entromatch.forward.internal.master;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.entromatch.common.internal.Thinning;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.dynamics.Leg;

/**
 * The finite state projection (Munsky and Khammash 2006): the points within an {@link Extent} that can be reached, and
 * the edges between them. Keeping only those takes care of conservation laws. Threads share it.
 */
public final class Projection {
    private static final int MAX_STATES = 1_000_000;

    /** In nanoseconds, once there are many states. Finding more than could be afforded would itself take seconds. */
    private static final double LEAST_WORK_OF_A_STATE = 2000;

    private static final int MAX_EDGES = 20_000_000;
    private static final int MAX_RATES_TRIED = 500;

    /** Where in a move the rates are looked at, to see which channels are open. */
    private static final double[] PROBES = {0.07, 0.31, 0.53, 0.89};

    final MasterEquation equation;
    final Lattice lattice;
    final Extent extent;

    /** By state: the variables of the rates. */
    final double[][] variables;

    /** By edge, sorted by channel. A burst has an edge for each of its sizes. */
    final int[] sources;

    final int[] targets;
    final int[] sizes;

    /** Where each channel's edges begin. */
    final int[] firstEdges;

    final Bands bands;

    private final int maxStates;
    private final long[] points;
    private final BitSet open = new BitSet();

    /** Reaches out from the starts of some itineraries, by their channels and events. */
    Projection(MasterEquation equation, Extent extent, List<Leg> legs, double maxWork) {
        maxStates = (int) Math.min(MAX_STATES, maxWork / LEAST_WORK_OF_A_STATE);
        this.equation = equation;
        this.extent = extent;
        lattice = new Lattice(equation, extent);
        Map<Long, BitSet> reached = reach(distinct(legs));
        points = reached.keySet().stream().mapToLong(point -> point).sorted().toArray();
        variables = Arrays.stream(points).mapToObj(lattice::variables).toArray(double[][]::new);
        IntStream.Builder from = IntStream.builder();
        IntStream.Builder to = IntStream.builder();
        IntStream.Builder size = IntStream.builder();
        firstEdges = new int[equation.steps.length + 1];
        for (int each = 0; each < equation.steps.length; each++) {
            int channel = each;
            firstEdges[channel + 1] = firstEdges[channel];
            for (int state = 0; state < points.length; state++) {
                int source = state;
                if (Objects.requireNonNull(reached.get(points[state])).get(channel)) {
                    follow(points[state], channel, (target, burst) -> {
                        from.add(source);
                        to.add(indexOf(target));
                        size.add((int) burst);
                        firstEdges[channel + 1]++;
                    });
                }
                if (firstEdges[channel + 1] > MAX_EDGES) {
                    throw lattice.tooLarge();
                }
            }
        }
        sources = from.build().toArray();
        targets = to.build().toArray();
        sizes = size.build().toArray();
        bands = new Bands(points.length, sources, targets);
    }

    /** One leg of each kind, slots and, where it matters, time. */
    private List<Leg> distinct(List<Leg> legs) {
        Map<List<Object>, Leg> distinct = new LinkedHashMap<>();
        for (Leg leg : legs) {
            if (leg.kind() != Leg.Kind.ROW) {
                distinct.putIfAbsent(
                        List.of(
                                leg.kind(),
                                leg.index(),
                                Arrays.toString(leg.slots()),
                                equation.autonomous && leg.kind() == Leg.Kind.MOVE ? 0 : leg.from()),
                        leg);
            }
        }
        return List.copyOf(distinct.values());
    }

    /** The points, each with the channels that can fire there. */
    private Map<Long, BitSet> reach(List<Leg> legs) {
        Map<Long, BitSet> reached = new HashMap<>();
        List<Long> fresh = new ArrayList<>();
        Lattice.Visitor add = (point, ignored) -> {
            if (reached.putIfAbsent(point, new BitSet()) == null) {
                fresh.add(point);
            }
            if (reached.size() > maxStates) {
                throw lattice.tooLarge();
            }
        };
        List<Probe> probes = new ArrayList<>();
        for (Leg leg : legs) {
            Slots slots = equation.model.newSlots();
            slots.set(0, leg.slots());
            if (leg.kind() == Leg.Kind.START) {
                lattice.initial(equation.initial.bind(slots), leg.from(), true, add);
            } else {
                probes.add(new Probe(
                        leg,
                        (leg.kind() == Leg.Kind.EVENT ? equation.events.get(leg.index()) : equation.rates)
                                .bind(slots)));
            }
        }
        while (!fresh.isEmpty()) {
            long point = fresh.remove(fresh.size() - 1);
            double[] at = lattice.variables(point);
            BitSet channels = Objects.requireNonNull(reached.get(point));
            probes.forEach(probe -> probe(probe, point, at, channels, add));
            channels.stream().forEach(channel -> follow(point, channel, add));
        }
        return reached;
    }

    private record Probe(Leg leg, BoundFunction function) {}

    private void probe(Probe probe, long point, double[] at, BitSet channels, Lattice.Visitor add) {
        Leg leg = probe.leg();
        double[] out = new double[probe.function().outputCount()];
        if (leg.kind() == Leg.Kind.EVENT) {
            probe.function().apply(leg.from(), at, out);
            lattice.assigned(point, leg.index(), out, true, add);
            return;
        }
        for (int i = 0;
                i < (equation.autonomous ? 1 : PROBES.length) && channels.cardinality() < equation.steps.length;
                i++) {
            probe.function().apply(leg.from() + PROBES[i] * leg.length(), at, out);
            for (int channel = 0; channel < equation.steps.length; channel++) {
                if (out[channel] > 0) {
                    channels.set(channel);
                }
            }
        }
    }

    /**
     * Visits a channel's targets within the extent, each with the size of its burst, and notes the sides by which it
     * leaves.
     */
    private void follow(long point, int channel, Lattice.Visitor visitor) {
        int[] step = equation.steps[channel];
        int burst = equation.bursts[channel];
        long target = lattice.moved(point, step);
        if (target == Lattice.OUTSIDE) {
            for (int i = 0; i < step.length; i++) {
                int coordinate = lattice.coordinate(point, i) + step[i];
                if (coordinate < 0 || coordinate >= lattice.widths[i]) {
                    open.set(side(i, step[i]));
                }
            }
        } else if (burst < 0) {
            visitor.visit(target, 0);
        } else {
            open.set(side(burst, 1));
            for (int size = 0; size < lattice.widths[burst] - lattice.coordinate(target, burst); size++) {
                visitor.visit(target + size * lattice.strides[burst], size);
            }
        }
    }

    private static int side(int state, int direction) {
        return 2 * state + (direction > 0 ? 1 : 0);
    }

    /**
     * Whether probability may leave by this side. Initial values and events are not followed here, and count if a state
     * lies on it.
     */
    boolean isOpen(int state, int direction) {
        int edge = direction < 0 ? 0 : lattice.widths[state] - 1;
        boolean assigned = equation.model.network().events().stream()
                .anyMatch(event -> event.assignments().containsKey(state)
                        && !event.assignments().get(state).is(0));
        return open.get(side(state, direction))
                || (assigned && direction > 0)
                || Arrays.stream(points).anyMatch(point -> lattice.coordinate(point, state) == edge);
    }

    /** About the largest rate of leaving a state in the first move, were all states shifted along one coordinate. */
    double fastestRate(List<Leg> legs, int coordinate, double shift) {
        Leg leg = legs.stream()
                .filter(each -> each.kind() == Leg.Kind.MOVE)
                .findFirst()
                .orElse(legs.get(0));
        Slots slots = equation.model.newSlots();
        slots.set(0, leg.slots());
        BoundFunction rates = equation.rates.bind(slots);
        double[] out = new double[rates.outputCount()];
        double fastest = 0;
        for (int state : Thinning.evenly(points.length, MAX_RATES_TRIED)) {
            double[] at = variables[state].clone();
            at[coordinate] += shift;
            rates.apply(leg.from(), at, out);
            fastest = Math.max(
                    fastest, Arrays.stream(out, 0, equation.steps.length).sum());
        }
        return fastest;
    }

    /** Negative if the point is not among the states. */
    int indexOf(long point) {
        return Arrays.binarySearch(points, point);
    }

    long point(int state) {
        return points[state];
    }

    public int size() {
        return points.length;
    }

    public Extent extent() {
        return extent;
    }

    /** A state's amounts, as the first entries of an array that must not be changed. */
    public double[] amounts(int state) {
        return variables[state];
    }
}
