package org.entromatch.forward;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.entromatch.common.internal.files.Csv;

/**
 * A model's means and covariances over time.
 *
 * @param mean by time, then state
 * @param covariance by time, then the two states
 * @param warnings what a reader of these numbers should know
 */
public record Moments(
        List<String> names, double[] times, double[][] mean, double[][][] covariance, List<String> warnings) {
    public double sd(int time, int state) {
        return Math.sqrt(covariance[time][state][state]);
    }

    /** One row for each time: the means, the sds and, if wanted, the covariance of each pair of states. */
    public void writeCsv(Appendable out, boolean covariances) {
        write(new Csv(out), List.of(), true, covariances);
    }

    /** The same for several experiments, under a first column that names them. */
    public static void writeCsv(Map<String, Moments> byCondition, Appendable out, boolean covariances) {
        boolean first = true;
        for (Map.Entry<String, Moments> each : byCondition.entrySet()) {
            each.getValue().write(new Csv(out), List.of(each.getKey()), first, covariances);
            first = false;
        }
    }

    /** The condition is one cell, or none. */
    private void write(Csv csv, List<String> condition, boolean header, boolean covariances) {
        List<int[]> pairs = IntStream.range(0, covariances ? names.size() : 0)
                .boxed()
                .flatMap(i -> IntStream.range(i + 1, names.size()).mapToObj(j -> new int[] {i, j}))
                .toList();
        if (header) {
            csv.row(
                    condition.isEmpty() ? List.of() : "condition",
                    "time",
                    names.stream().map(name -> name + ".mean").toList(),
                    names.stream().map(name -> name + ".sd").toList(),
                    pairs.stream()
                            .map(pair -> names.get(pair[0]) + "." + names.get(pair[1]) + ".cov")
                            .toList());
        }
        for (int each = 0; each < times.length; each++) {
            int row = each;
            csv.row(
                    condition,
                    times[row],
                    mean[row],
                    IntStream.range(0, names.size())
                            .mapToDouble(i -> sd(row, i))
                            .toArray(),
                    pairs.stream()
                            .mapToDouble(pair -> covariance[row][pair[0]][pair[1]])
                            .toArray());
        }
    }
}
