package org.entromatch.datasets.internal.course;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.entromatch.forward.internal.dynamics.Protocol;

/**
 * Rows that one forward solve explains, sorted by time. Times may repeat.
 *
 * @param cell the tracked cell's label, or empty
 * @param condition the condition's label, or empty
 * @param values by observable, then row, as measured; NaN where missing. Moment data hold their means here.
 * @param inputs by input, then row; never NaN. A value holds until the next row's time, and the first row's holds from
 *     the start.
 * @param spreads one for each row of moment data; otherwise empty
 */
public record Series(
        String cell, String condition, double[] times, double[][] values, double[][] inputs, List<Spread> spreads) {

    /**
     * The size and scatter of the sample behind a row of means.
     *
     * @param covariance by observable, with divisor {@code count - 1}; NaN where the file does not give it
     */
    public record Spread(double count, double[][] covariance) {}

    /** The first row at each distinct time. */
    public int[] firstRows() {
        return IntStream.range(0, times.length)
                .filter(row -> row == 0 || times[row] != times[row - 1])
                .toArray();
    }

    /** The times and inputs of all rows. */
    public Protocol protocol() {
        return protocol(IntStream.range(0, times.length).toArray());
    }

    public Protocol protocol(int[] rows) {
        double[] none = {};
        return new Protocol(
                Arrays.stream(rows).mapToDouble(row -> times[row]).toArray(),
                Arrays.stream(rows)
                        .mapToObj(row -> inputs.length == 0
                                ? none
                                : Arrays.stream(inputs)
                                        .mapToDouble(input -> input[row])
                                        .toArray())
                        .toArray(double[][]::new));
    }
}
