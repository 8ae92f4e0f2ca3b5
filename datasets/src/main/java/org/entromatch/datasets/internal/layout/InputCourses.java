package org.entromatch.datasets.internal.layout;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.forward.internal.network.Network;

/** Completes the inputs of one cell's or condition's sorted rows, in place, and describes them. */
final class InputCourses {
    private InputCourses() {}

    /**
     * A missing input has its value at that time, or else is interpolated or keeps its last value, or else has its
     * default. A missing dose is none.
     */
    static List<Row> filled(List<Row> sorted, Schema schema) {
        List<List<Row>> times =
                schema.given().isEmpty() ? List.of() : Grouping.byTime(sorted).toList();
        for (int i = 0; i < schema.given().size(); i++) {
            if (schema.is(i, Network.Input.Kind.LINEAR)) {
                interpolate(sorted, i);
            }
            double current = schema.given().get(i).value();
            for (List<Row> rows : times) {
                for (Row row : rows) {
                    current = Double.isNaN(row.inputs()[i])
                                    || schema.given().get(i).isOfOneRow()
                            ? current
                            : row.inputs()[i];
                }
                for (Row row : rows) {
                    row.inputs()[i] = Double.isNaN(row.inputs()[i]) ? current : row.inputs()[i];
                }
            }
        }
        return sorted;
    }

    /** Another cell's depth says nothing of a missing one. */
    static void requireOwnMeasuring(List<Row> sorted, Schema schema) {
        schema.measuring().stream().forEach(i -> Grouping.byTime(sorted).forEach(rows -> {
            long lacking = rows.stream()
                    .filter(row -> row.isMeasured() && Double.isNaN(row.inputs()[i]))
                    .count();
            if (lacking > 0
                    && rows.stream()
                                    .mapToDouble(row -> row.inputs()[i])
                                    .filter(Double::isFinite)
                                    .distinct()
                                    .count()
                            > 1) {
                throw new InputException("at time " + Numbers.exact(rows.get(0).time()) + " the cells differ in "
                        + schema.inputs().get(i) + ", and it is missing for " + Notes.count(lacking, "cell")
                        + ". Fill it in, or leave those rows out.");
            }
        }));
    }

    /** Cells of one time that are measured alike come together, and so are scored together. A dose must keep its place. */
    static void sortByMeasuring(List<Row> sorted, Schema schema) {
        Comparator<Row> order = Comparator.comparingDouble(Row::time);
        for (int input :
                schema.takesDoses() ? new int[0] : schema.measuring().stream().toArray()) {
            order = order.thenComparingDouble(row -> row.inputs()[input]);
        }
        sorted.sort(order);
    }

    private static void interpolate(List<Row> sorted, int input) {
        int before = -1;
        for (int after = 0; after < sorted.size(); after++) {
            Row end = sorted.get(after);
            if (Double.isNaN(end.inputs()[input])) {
                continue;
            }
            Row start = before < 0 ? end : sorted.get(before);
            for (Row row : sorted.subList(before + 1, after)) {
                double share = row.time() == end.time() || before < 0
                        ? 1
                        : (row.time() - start.time()) / (end.time() - start.time());
                row.inputs()[input] = share == 1
                        ? end.inputs()[input]
                        : start.inputs()[input] + share * (end.inputs()[input] - start.inputs()[input]);
            }
            before = after;
        }
    }

    /** In a snapshot each row is another cell, so a dose that several rows of one time give is one dose. */
    static void mergeDoses(List<Row> sorted, Schema schema) {
        for (int input : schema.indexes(Network.Input.Kind.DOSE)) {
            Grouping.byTime(sorted).forEach(rows -> {
                List<Row> dosed =
                        rows.stream().filter(row -> row.inputs()[input] != 0).toList();
                if (dosed.stream()
                        .anyMatch(row -> !dose(row, input, schema).equals(dose(dosed.get(0), input, schema)))) {
                    throw new InputException(
                            "the snapshots give different doses under "
                                    + schema.inputs().get(input) + " at time "
                                    + Numbers.exact(rows.get(0).time())
                                    + ", and do not say which cells had which. Name the column that tells with `column(cell=HEADER)` or `column(condition=HEADER)`.");
                }
                dosed.stream().skip(1).forEach(row -> row.inputs()[input] = 0);
            });
        }
    }

    /** Whether a row gives an input another level than an earlier row of its time did. */
    static boolean conflict(Map<Double, double[]> seen, Row row, Schema schema) {
        double[] known = seen.computeIfAbsent(row.time(), time -> row.inputs().clone());
        for (int i = 0; i < known.length; i++) {
            if (Double.isNaN(known[i])) {
                known[i] = row.inputs()[i];
            } else if (!Double.isNaN(row.inputs()[i])
                    && known[i] != row.inputs()[i]
                    && !schema.given().get(i).isOfOneRow()
                    && !schema.measuring().get(i)) {
                return true;
            }
        }
        return false;
    }

    /** A cell's levels over time, and its doses. */
    static String course(List<Row> cell, Schema schema) {
        String levels = IntStream.range(0, cell.size())
                .filter(i -> i == 0 || !levels(cell.get(i), schema).equals(levels(cell.get(i - 1), schema)))
                .mapToObj(i -> levels(cell.get(i), schema)
                        + (i == 0 ? "" : " from " + Numbers.exact(cell.get(i).time())))
                .collect(Collectors.joining(" then "));
        return (levels + doses(cell, schema)).strip();
    }

    static String doses(List<Row> cell, Schema schema) {
        return Arrays.stream(schema.indexes(Network.Input.Kind.DOSE))
                .boxed()
                .flatMap(i -> cell.stream()
                        .filter(row -> Math.abs(row.inputs()[i]) > 0)
                        .map(row -> " " + dose(row, i, schema) + " at " + Numbers.exact(row.time())))
                .collect(Collectors.joining());
    }

    private static String dose(Row row, int input, Schema schema) {
        double duration = row.inputs()[schema.duration()];
        return schema.inputs().get(input) + "=" + Numbers.exact(row.inputs()[input])
                + (duration > 0 ? " over " + Numbers.exact(duration) : "");
    }

    static String levels(Row row, Schema schema) {
        return IntStream.range(0, schema.given().size())
                .filter(i -> schema.given().get(i).isSettable()
                        && !schema.measuring().get(i))
                .mapToObj(i -> schema.given().get(i).name() + "="
                        + Numbers.exact(
                                Double.isNaN(row.inputs()[i])
                                        ? schema.given().get(i).value()
                                        : row.inputs()[i]))
                .collect(Collectors.joining(" "));
    }
}
