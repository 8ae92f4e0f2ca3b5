package org.entromatch.inference.internal.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.forward.internal.observation.Censoring;

/**
 * The values of a row as recorded, and how many rows of its time have the same.
 *
 * @param values by observable; NaN where missing
 */
public record MeasuredRow(double[] values, Censoring[] censoring, int count) {
    static MeasuredRow of(Experiment experiment, int row) {
        int size = experiment.values().length;
        return new MeasuredRow(
                IntStream.range(0, size)
                        .mapToDouble(i -> experiment.values()[i][row])
                        .toArray(),
                IntStream.range(0, size)
                        .mapToObj(i -> experiment.censoring(i, row))
                        .toArray(Censoring[]::new),
                1);
    }

    /**
     * The different rows among some, in the order in which they first come.
     *
     * @param positions receives each row's place among them
     */
    static List<MeasuredRow> distinct(Experiment experiment, int[] rows, int[] positions) {
        Map<List<Object>, Integer> seen = new HashMap<>();
        List<MeasuredRow> distinct = new ArrayList<>();
        for (int row : rows) {
            MeasuredRow own = of(experiment, row);
            int at = seen.computeIfAbsent(
                    List.of(Arrays.stream(own.values).boxed().toList(), List.of(own.censoring)),
                    key -> distinct.size());
            if (at == distinct.size()) {
                distinct.add(own);
            } else {
                distinct.set(at, new MeasuredRow(own.values, own.censoring, distinct.get(at).count + 1));
            }
            positions[row] = at;
        }
        return distinct;
    }

    public boolean has(int observable) {
        return !Double.isNaN(values[observable]);
    }

    public boolean isEmpty() {
        return IntStream.range(0, values.length).noneMatch(this::has);
    }

    public boolean isCensored() {
        return Arrays.stream(censoring).anyMatch(Censoring::isLimit);
    }
}
