package org.entromatch.datasets.internal.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Joins the rows of a long table, which hold one value each, into rows of values measured together. */
final class LongRows {
    private record Key(String cell, String condition, String replicate, double time) {}

    private LongRows() {}

    static List<Row> joined(List<Row> rows, Function<Row, String> replicate, Table table, Schema schema, Notes notes) {
        Map<Key, List<Row>> together = new LinkedHashMap<>();
        for (Row row : rows) {
            Key key = new Key(row.cell(), row.condition(), replicate.apply(row), row.time());
            together.computeIfAbsent(key, unused -> new ArrayList<>(2)).add(row);
        }
        List<Row> joined = new ArrayList<>();
        boolean unpaired = false;
        for (List<Row> group : together.values()) {
            if (group.stream().anyMatch(schema::isDosed)) {
                // Their order says which were measured before the dose.
                joined.addAll(group);
                continue;
            }
            for (List<Row> alike : byInputs(group)) {
                if (Blocks.measureOnce(alike)) {
                    joined.add(merged(alike));
                } else {
                    joined.addAll(alike);
                    unpaired |= alike.get(0).cell().isEmpty() && severalObservables(alike);
                }
            }
        }
        if (unpaired) {
            notes.warnings.add(
                    table.grid().source() + " does not say which values come from the same cell, so each counts as"
                            + " a cell of its own. If a column tells, name it with `column(cell=HEADER)`.");
        }
        return joined;
    }

    /** Rows under different inputs are different samples, but a row may leave an input to its neighbours. */
    private static Collection<List<Row>> byInputs(List<Row> group) {
        boolean differ = IntStream.range(0, group.get(0).inputs().length)
                .anyMatch(i -> group.stream()
                                .mapToDouble(row -> row.inputs()[i])
                                .filter(Double::isFinite)
                                .distinct()
                                .count()
                        > 1);
        return differ
                ? group.stream()
                        .collect(Collectors.groupingBy(
                                row -> Arrays.toString(row.inputs()), LinkedHashMap::new, Collectors.toList()))
                        .values()
                : List.of(group);
    }

    private static boolean severalObservables(List<Row> rows) {
        return Arrays.stream(merged(rows).values()).filter(Double::isFinite).count() > 1;
    }

    private static Row merged(List<Row> rows) {
        Row first = rows.get(0);
        return new Row(
                first.cell(),
                first.condition(),
                first.time(),
                merged(rows, Row::values),
                merged(rows, Row::inputs),
                null,
                first.record(),
                rows.stream()
                        .flatMap(row -> row.limits().entrySet().stream())
                        .collect(Collectors.toUnmodifiableMap(
                                Map.Entry::getKey, Map.Entry::getValue, (kept, next) -> kept)));
    }

    private static double[] merged(List<Row> rows, Function<Row, double[]> part) {
        double[] merged = part.apply(rows.get(0)).clone();
        for (Row row : rows) {
            double[] own = part.apply(row);
            Arrays.setAll(merged, i -> Double.isNaN(own[i]) ? merged[i] : own[i]);
        }
        return merged;
    }
}
