package org.entromatch.datasets.internal.synthetic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.forward.internal.network.Network;

/** Which rows of a series of snapshots a simulated cell must pass through. A time is known by its position. */
final class SnapshotRows {
    /** A group stops at no more times of its own, since each of its cells is carried to the last. */
    private static final int MAX_TIMES = 32;

    private final int cells;
    private final int[] firsts;

    /** The times at which something is done to the cells that come later. */
    private final int[] acting;

    SnapshotRows(Experiment series, Network network) {
        cells = series.times().length;
        firsts = series.firstRows();
        BitSet measuring = network.measuringInputs();
        int[] populations = series.firstRows(measuring);
        // Periods set the inputs themselves, so no row bears on another.
        acting = IntStream.range(0, series.periods().isEmpty() ? firsts.length : 0)
                .filter(time -> Arrays.binarySearch(populations, firsts[time]) >= 0
                        && (time == 0 || network.followsRows() || series.changesInput(firsts[time], measuring)))
                .toArray();
    }

    int timeOf(int row) {
        int found = Arrays.binarySearch(firsts, row);
        return found < 0 ? -found - 2 : found;
    }

    /** The first rows of some ascending times, and of those before the last of them at which something is done. */
    int[] reaching(int[] times) {
        int last = times[times.length - 1];
        return IntStream.concat(Arrays.stream(acting).takeWhile(time -> time < last), Arrays.stream(times))
                .sorted()
                .distinct()
                .map(time -> firsts[time])
                .toArray();
    }

    /** The first row of each group of at most so many cells, and then the end. */
    List<Integer> groups(int most) {
        List<Integer> starts = new ArrayList<>(List.of(0));
        for (int first = 0; first < cells; starts.add(first)) {
            int beyond = timeOf(first) + MAX_TIMES;
            first = Math.min(first + most, beyond < firsts.length ? firsts[beyond] : cells);
        }
        return starts;
    }
}
