package org.entromatch.datasets.internal.layout;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.entromatch.datasets.internal.course.Experiment;

/** Reduces single cells to moments. Cells that lack different values are summarised apart, so that nothing is lost. */
final class Summaries {
    private Summaries() {}

    static List<Row> of(List<Row> sorted) {
        return Grouping.byTime(sorted)
                .flatMap(rows -> rows.stream()
                        .collect(Collectors.groupingBy(
                                row -> List.of(missing(row), Arrays.toString(row.inputs())),
                                LinkedHashMap::new,
                                Collectors.toList()))
                        .values()
                        .stream())
                .map(Summaries::summary)
                .toList();
    }

    private static List<Boolean> missing(Row row) {
        return Arrays.stream(row.values()).mapToObj(Double::isNaN).toList();
    }

    private static Row summary(List<Row> rows) {
        Row first = rows.get(0);
        int size = first.values().length;
        double[] mean = new double[size];
        Arrays.setAll(
                mean, i -> rows.stream().mapToDouble(row -> row.values()[i]).sum() / rows.size());
        double[][] covariance = new double[size][size];
        for (Row row : rows) {
            for (int i = 0; i < size; i++) {
                for (int j = 0; j < size; j++) {
                    covariance[i][j] +=
                            (row.values()[i] - mean[i]) * (row.values()[j] - mean[j]) / Math.max(1, rows.size() - 1);
                }
            }
        }
        return new Row(
                "",
                first.condition(),
                first.time(),
                mean,
                first.inputs(),
                new Experiment.Spread(rows.size(), covariance),
                first.record(),
                Map.of());
    }
}
