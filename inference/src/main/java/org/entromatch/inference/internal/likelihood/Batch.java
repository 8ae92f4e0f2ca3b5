package org.entromatch.inference.internal.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.jspecify.annotations.Nullable;

/**
 * Tracked cells that share one solve, one to a lane. Lanes that are left over repeat a cell, and do not count.
 *
 * @param members the cells' indexes among the tracks
 * @param protocol has the times of all of them
 * @param rows by row: each observable's value or zero, then whether each was measured, all in lanes
 */
record Batch(int[] members, int lanes, Protocol protocol, double[][] rows) {
    /** Fewer cells are faster one by one, on a machine without vectors. */
    private static final int MIN_IN_LANES = 4;

    /** Cells share a solve while their times together are at most this many times as many as one cell's. */
    private static final double MAX_STOPS = 1.5;

    /**
     * Neighbours in the order of their inputs and times come together. The result depends on the data alone. A cell
     * with a censored value stays on its own.
     *
     * @param followsRows whether a row acts on the cell, so that none can be added
     */
    static List<Batch> of(List<Track> tracks, boolean followsRows) {
        Comparator<Integer> order = Comparator.comparing(
                i -> tracks.get(i).protocol(),
                Comparator.<Protocol, double[]>comparing(protocol -> protocol.inputs()[0], Arrays::compare)
                        .thenComparingDouble(Protocol::end)
                        .thenComparing(Protocol::times, Arrays::compare));
        int[] sorted = IntStream.range(0, tracks.size())
                .boxed()
                .sorted(Comparator.comparing((Integer i) -> tracks.get(i).isCensored())
                        .thenComparing(order))
                .mapToInt(i -> i)
                .toArray();
        List<Batch> batches = new ArrayList<>();
        for (int first = 0; first < sorted.length; ) {
            Protocol own = tracks.get(sorted[first]).protocol();
            Protocol shared = own;
            int count = 1;
            while (count < CompiledFunction.LANES
                    && first + count < sorted.length
                    && !tracks.get(sorted[first + count]).isCensored()) {
                Protocol joined =
                        joined(shared, tracks.get(sorted[first + count]).protocol(), followsRows);
                if (joined == null || joined.times().length > MAX_STOPS * own.times().length) {
                    break;
                }
                shared = joined;
                count++;
            }
            count = count < MIN_IN_LANES ? 1 : count;
            batches.add(filled(tracks, Arrays.copyOfRange(sorted, first, first + count), count == 1 ? own : shared));
            first += count;
        }
        return batches;
    }

    /** Null if the two differ in their inputs. */
    private static @Nullable Protocol joined(Protocol a, Protocol b, boolean followsRows) {
        if (Arrays.equals(a.times(), b.times()) && Arrays.deepEquals(a.inputs(), b.inputs())) {
            return a;
        }
        double[] inputs = a.inputs()[0];
        if (followsRows || !isSteady(a, inputs) || !isSteady(b, inputs)) {
            return null;
        }
        double[] times = DoubleStream.concat(Arrays.stream(a.times()), Arrays.stream(b.times()))
                .sorted()
                .distinct()
                .toArray();
        return new Protocol(times, Collections.nCopies(times.length, inputs).toArray(double[][]::new));
    }

    /** Whether it keeps these inputs, and has one row at each time. */
    private static boolean isSteady(Protocol protocol, double[] inputs) {
        double[] times = protocol.times();
        return IntStream.range(0, times.length)
                .allMatch(row ->
                        Arrays.equals(protocol.inputs()[row], inputs) && (row == 0 || times[row - 1] < times[row]));
    }

    private static Batch filled(List<Track> tracks, int[] members, Protocol protocol) {
        int lanes = members.length == 1 ? 1 : CompiledFunction.LANES;
        int observables = tracks.get(members[0]).values()[0].length;
        double[][] rows = new double[protocol.times().length][2 * observables * lanes];
        for (int lane = 0; lane < lanes; lane++) {
            Track track = tracks.get(members[lane % members.length]);
            int row = 0;
            for (int own = 0; own < track.values().length; own++, row++) {
                while (protocol.times()[row] < track.protocol().times()[own]) {
                    row++;
                }
                for (int i = 0; i < observables; i++) {
                    double value = track.values()[own][i];
                    if (!Double.isNaN(value)) {
                        rows[row][i * lanes + lane] = value;
                        rows[row][(observables + i) * lanes + lane] = 1;
                    }
                }
            }
        }
        return new Batch(members, lanes, protocol, rows);
    }
}
