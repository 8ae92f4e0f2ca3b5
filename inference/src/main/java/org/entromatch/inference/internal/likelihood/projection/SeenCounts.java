package org.entromatch.inference.internal.likelihood.projection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.master.CompoundPoisson;
import org.entromatch.forward.internal.observation.Law;
import org.entromatch.forward.internal.observation.ObservationModels;
import org.entromatch.inference.internal.likelihood.MeasuredRow;
import org.entromatch.inference.internal.likelihood.RowDensity;

/** One stop's readings, where each observable counts a species of its own, wholly or with a binomial loss. Threads share it. */
final class SeenCounts {
    private final Measuring measuring;
    private final int[] species;

    /** By observable, where its share lies among the arguments of the laws; negative if it sees every molecule. */
    private final int[] shareAt;

    private final List<Alike> groups = new ArrayList<>();

    /** Readings with the same inputs and gaps as a first one, which share a distribution. */
    private record Alike(Readings.Reading first, int[] readings, int[][] counts, int[] most) {}

    /** By observable, the species that it counts; empty if some observable does anything else. */
    static Optional<int[]> species(Measuring measuring) {
        List<Expr> states = measuring.equation.model().network().stateSymbols();
        int[] species = measuring.observables.stream()
                .map(each -> each.law())
                .mapToInt(law -> law.isExact() || isThinning(law, states)
                        ? states.indexOf(law.arguments().get(0))
                        : -1)
                .toArray();
        return Arrays.stream(species).filter(i -> i >= 0).distinct().count() == species.length
                ? Optional.of(species)
                : Optional.empty();
    }

    private static boolean isThinning(Law law, List<Expr> states) {
        return law.family().equals(ObservationModels.BINOMIAL)
                && Graphs.symbols(law.arguments().get(1)).stream().noneMatch(states::contains);
    }

    static boolean areCounts(MeasuredRow row) {
        return !row.isCensored()
                && Arrays.stream(row.values())
                        .allMatch(value -> Double.isNaN(value) || (value >= 0 && value == (int) value));
    }

    SeenCounts(Measuring measuring, int[] species, Readings readings, Readings.Weighted stop) {
        this.measuring = measuring;
        this.species = species;
        var density = new RowDensity(measuring.observables);
        shareAt = IntStream.range(0, species.length)
                .map(o -> measuring.observables.get(o).law().isExact() ? -1 : density.first(o) + 1)
                .toArray();
        Map<List<Object>, List<Integer>> alike = new LinkedHashMap<>();
        for (int index : stop.readings()) {
            Readings.Reading reading = readings.all.get(index);
            alike.computeIfAbsent(
                            List.of(
                                    Arrays.stream(reading.inputs()).boxed().toList(),
                                    IntStream.range(0, species.length)
                                            .mapToObj(reading.row()::has)
                                            .toList()),
                            key -> new ArrayList<>())
                    .add(index);
        }
        for (List<Integer> indices : alike.values()) {
            // A gap becomes a count of zero, at a share of zero.
            int[][] counts = indices.stream()
                    .map(index -> Arrays.stream(readings.all.get(index).row().values())
                            .mapToInt(value -> Double.isNaN(value) ? 0 : (int) value)
                            .toArray())
                    .toArray(int[][]::new);
            int[] most = new int[species.length];
            Arrays.stream(counts).forEach(row -> Arrays.setAll(most, o -> Math.max(most[o], row[o])));
            groups.add(new Alike(
                    readings.all.get(indices.get(0)),
                    indices.stream().mapToInt(index -> index).toArray(),
                    counts,
                    most));
        }
    }

    /** About the nanoseconds of a {@link #score}. */
    double work(CompoundPoisson distribution) {
        return groups.stream()
                .mapToDouble(group -> distribution.work(group.most) + 20.0 * group.readings.length)
                .sum();
    }

    /**
     * Puts each reading's log probability at its place.
     *
     * @param largestShare beyond which no count is possible
     */
    void score(CompoundPoisson distribution, double[] parameters, double largestShare, double[] logs) {
        Slots slots = measuring.equation.model().newSlots();
        slots.set(0, parameters);
        BoundFunction read = measuring.arguments.bind(slots);
        double[] arguments = new double[read.outputCount()];
        double[] nothing =
                new double[2 * measuring.equation.model().network().states().size()];
        double[] shares = new double[species.length];
        for (Alike group : groups) {
            measuring.enter(group.first, slots);
            read.apply(group.first.time(), nothing, arguments);
            Arrays.setAll(shares, o -> !group.first.row().has(o) ? 0 : shareAt[o] < 0 ? 1 : arguments[shareAt[o]]);
            ToDoubleFunction<int[]> seen = Arrays.stream(shares).allMatch(share -> share >= 0 && share <= largestShare)
                    ? distribution.seen(species, shares, group.most)
                    : counts -> Double.NEGATIVE_INFINITY;
            for (int r = 0; r < group.readings.length; r++) {
                logs[group.readings[r]] = seen.applyAsDouble(group.counts[r]);
            }
        }
    }
}
