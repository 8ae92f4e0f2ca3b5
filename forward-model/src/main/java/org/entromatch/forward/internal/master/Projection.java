package org.entromatch.forward.internal.master;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.internal.Thinning;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.dynamics.Leg;

/**
 * The finite state projection (Munsky and Khammash 2006): the points within an {@link Extent} that can be reached, and the edges
 * between them. An edge's rate is a fixed share of one entry in a short table of rates. Threads share it.
 */
public final class Projection {
    private static final int MAX_STATES = 1_000_000;

    /** In nanoseconds, once there are many states. Finding more than could be afforded would itself take seconds. */
    private static final double LEAST_WORK_OF_A_STATE = 2000;

    private static final int MAX_EDGES = 20_000_000;
    private static final int MAX_RATES_TRIED = 500;

    final MasterEquation equation;
    final Lattice lattice;
    final Extent extent;

    /** By edge, sorted by passage. */
    final int[] sources;

    final int[] targets;
    final double[] shares;
    final List<Edges> edges = new ArrayList<>();

    /** By group of rates. */
    final List<Table> tables = new ArrayList<>();

    final int tableSize;

    /** By state: one, or zero where it takes no time to pass. */
    final double[] dwells;

    /** How far an edge reaches to later and to earlier states. */
    final int below;

    final int above;
    final Bands bands;

    private final long[] points;
    private final double[][] variables;
    private final BitSet open;
    private final Map<Integer, Transfer> fixedTransfers = new ConcurrentHashMap<>();

    /**
     * A range of edges that belongs to one passage.
     *
     * @param rateAt by state, the place of the passage's rate in the table
     * @param leaving by state, the share of that rate at which it is left
     */
    record Edges(int first, int end, int[] rateAt, double[] leaving, boolean timed, boolean sized) {}

    /** A group's part of the table, with a row of outputs for each class of states. */
    record Table(int first, Classes classes) {}

    /** States that agree in some coordinates: each one's class, and a state of each class. */
    public record Classes(int[] ofState, int[] representatives) {}

    /** Reaches out from the starts of some itineraries, by their channels and events. */
    Projection(MasterEquation equation, Extent extent, List<Leg> legs, double maxWork) {
        this.equation = equation;
        this.extent = extent;
        lattice = new Lattice(equation, extent);
        List<Passage> passages = Passage.of(equation, lattice);
        var reach = new Reach(
                equation, lattice, passages, legs, (int) Math.min(MAX_STATES, maxWork / LEAST_WORK_OF_A_STATE));
        open = reach.open;
        points = reach.points();
        variables = Arrays.stream(points).mapToObj(lattice::variables).toArray(double[][]::new);
        dwells = Arrays.stream(points)
                .mapToDouble(point -> lattice.phase(point) == 0 ? 1 : 0)
                .toArray();
        int size = 0;
        for (MasterEquation.RateGroup group : equation.groups) {
            var table = new Table(size, classes(group.read()));
            tables.add(table);
            size += table.classes().representatives().length * group.function().outputCount();
        }
        tableSize = size;
        var found = new Transfer.Builder();
        List<BitSet> firing = Arrays.stream(points).mapToObj(reach::channelsAt).toList();
        passages.forEach(passage -> edges.add(edges(passage, firing, found)));
        Transfer all = found.build();
        sources = all.sources();
        targets = all.targets();
        shares = all.shares();
        IntSummaryStatistics offsets = IntStream.range(0, sources.length)
                .map(edge -> targets[edge] - sources[edge])
                .summaryStatistics();
        below = Math.max(0, offsets.getMax());
        above = -Math.min(0, offsets.getMin());
        bands = new Bands(points.length, sources, targets);
    }

    private Edges edges(Passage passage, List<BitSet> firing, Transfer.Builder found) {
        int first = found.size();
        double[] leaving = new double[points.length];
        for (int each = 0; each < points.length; each++) {
            int state = each;
            if (lattice.phase(points[state]) != passage.phase()) {
                continue;
            }
            leaving[state] = passage.motion() == Channel.Motion.JUMP ? 1 : 0;
            if (firing.get(state).get(passage.channel())) {
                passage.follow(
                        equation,
                        lattice,
                        points[state],
                        (target, share) -> {
                            if (target == points[state] && !passage.sized()) {
                                leaving[state] -= share;
                            } else {
                                found.add(state, indexOf(target), share);
                            }
                        },
                        side -> {});
            }
            if (found.size() > MAX_EDGES) {
                throw lattice.tooLarge();
            }
        }
        int g = IntStream.range(0, tables.size())
                .filter(k -> equation.groups.get(k).members().contains(passage.channel()))
                .findFirst()
                .orElseThrow();
        MasterEquation.RateGroup group = equation.groups.get(g);
        int place = tables.get(g).first()
                + passage.output()
                + group.members().stream()
                        .takeWhile(member -> member != passage.channel())
                        .mapToInt(member -> equation.channels.get(member).width())
                        .sum();
        int width = group.function().outputCount();
        return new Edges(
                first,
                found.size(),
                Arrays.stream(tables.get(g).classes().ofState())
                        .map(own -> place + own * width)
                        .toArray(),
                leaving,
                group.timed(),
                passage.sized());
    }

    /** Of the states that agree in these coordinates. */
    public Classes classes(int[] read) {
        Map<Long, Integer> seen = new HashMap<>();
        IntStream.Builder firsts = IntStream.builder();
        int[] ofState = new int[points.length];
        for (int each = 0; each < points.length; each++) {
            int state = each;
            long key = 0;
            for (int i : read) {
                key += lattice.coordinate(points[state], i) * lattice.stride(i);
            }
            ofState[state] = seen.computeIfAbsent(key, fresh -> {
                firsts.add(state);
                return seen.size();
            });
        }
        return new Classes(ofState, firsts.build().toArray());
    }

    /** Where an event takes each state. It is worked out once, unless it reads time, a parameter or an input. */
    Transfer transfer(int event, Slots slots, double time) {
        MasterEquation.Laws laws = equation.events.get(event);
        Supplier<Transfer> fresh = () -> {
            var found = new Transfer.Builder();
            BoundFunction arguments = laws.arguments().bind(slots);
            IntStream.range(0, points.length)
                    .filter(state -> dwells[state] > 0)
                    .forEach(state -> lattice.assigned(points[state], event, arguments, time, false, (point, share) -> {
                        if (indexOf(point) >= 0) {
                            found.add(state, indexOf(point), share);
                        }
                        if (found.size() > MAX_EDGES) {
                            throw lattice.tooLarge();
                        }
                    }));
            return found.build();
        };
        return laws.fixed() ? fixedTransfers.computeIfAbsent(event, key -> fresh.get()) : fresh.get();
    }

    /** Whether probability may leave by this side. Initial values and events are not followed here, and count if a state lies on it. */
    boolean isOpen(int state, int direction) {
        StateAxis axis = lattice.axes.get(state);
        int edge = direction < 0 ? 0 : axis.width() - 1;
        boolean assigned = equation.model.network().events().stream()
                .anyMatch(event -> event.laws().containsKey(state)
                        && !event.laws().get(state).mean().is(0));
        boolean restsOnZero = axis.kind == StateAxis.Kind.GRADED && axis.nodes[edge] == 0;
        return axis.kind != StateAxis.Kind.EFFECT
                && (open.get(Lattice.side(state, direction))
                        || (assigned && direction > 0)
                        || (!restsOnZero
                                && Arrays.stream(points).anyMatch(point -> lattice.coordinate(point, state) == edge)));
    }

    /** About the largest rate of leaving a state in the first move, were all states shifted along one coordinate. */
    double fastestRate(List<Leg> legs, int coordinate, double shift) {
        Leg leg = legs.stream()
                .filter(each -> each.kind() == Leg.Kind.MOVE)
                .findFirst()
                .orElse(legs.get(0));
        Slots slots = equation.model.newSlots();
        slots.set(0, leg.slots());
        int[] tried = Thinning.evenly(points.length, MAX_RATES_TRIED);
        double[] totals = new double[tried.length];
        for (MasterEquation.RateGroup group : equation.groups) {
            BoundFunction rates = group.function().bind(slots);
            double[] out = new double[rates.outputCount()];
            for (int k = 0; k < tried.length; k++) {
                double[] at = variables[tried[k]].clone();
                at[coordinate] += shift;
                rates.apply(leg.from(), at, out);
                totals[k] += StatUtils.sum(out);
            }
        }
        return Vectors.largestMagnitude(totals);
    }

    /** Negative if the point is not among the states. */
    int indexOf(long point) {
        return Arrays.binarySearch(points, point);
    }

    public int size() {
        return points.length;
    }

    public Extent extent() {
        return extent;
    }

    /** Whether some of its states are nodes of a grid, so that a finer one would change a result. */
    public boolean hasGrid() {
        return lattice.axes.stream().anyMatch(axis -> axis.kind != StateAxis.Kind.COUNTS);
    }

    /** A state's amounts, as the first entries of an array that must not be changed. */
    public double[] amounts(int state) {
        return variables[state];
    }
}
