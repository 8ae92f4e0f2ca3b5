package org.entromatch.datasets.internal.layout;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The columns by which pharmacometricians say what a row is: EVID, MDV, ADDL, II, RATE and SS. They count only for a
 * model that takes doses.
 */
final class DoseTable {
    private static final int MAX_REPEATS = 100_000;

    private final Table table;
    private final Schema schema;
    private final Map<String, Field> found = new HashMap<>();
    private final Map<String, double[]> columns = new HashMap<>();

    DoseTable(Table table, Schema schema, Fields fields, NumberColumns numbers) {
        this.table = table;
        this.schema = schema;
        for (String name :
                schema.takesDoses() ? List.of("EVID", "MDV", "ADDL", "II", "RATE", "SS") : List.<String>of()) {
            fields.free().stream()
                    .filter(field -> field.label().equalsIgnoreCase(name))
                    .findFirst()
                    .ifPresent(field -> {
                        found.put(name, field);
                        columns.put(name, numbers.read(field));
                    });
        }
    }

    /** Takes its columns, once the model has had its own, and refuses what they ask for and nothing would do. */
    void claim(Fields fields) {
        Set<Field> free = Set.copyOf(fields.free());
        refuse(
                "RATE",
                free,
                value -> value != 0,
                "an infusion. A dose here is given at once. Write the infusion's rate as an input, as in 'input RATE = 0', with a row where it stops");
        refuse("SS", free, value -> value != 0, "dosing to a steady state. Give the earlier doses, with ADDL and II");
        refuse(
                "EVID",
                free,
                value -> value == 3 || value == 4,
                "a reset of the subject. Give each occasion an ID of its own");
        found.values().forEach(fields::remove);
    }

    private void refuse(String name, Set<Field> free, DoublePredicate asks, String what) {
        Field field = found.get(name);
        for (int record = 0; field != null && free.contains(field) && record < table.size(); record++) {
            if (asks.test(value(name, record))) {
                throw table.error(
                        record,
                        field,
                        name + " is " + table.text(record, field) + ", which the model does not use. It asks for "
                                + what + ".");
            }
        }
    }

    private double value(String name, int record) {
        double[] column = columns.get(name);
        return column == null || Double.isNaN(column[record]) ? 0 : column[record];
    }

    boolean isMeasurement(int record) {
        return columns.isEmpty() || (value("EVID", record) == 0 && value("MDV", record) == 0);
    }

    /** The rows, each followed by the repeats of its dose. */
    List<Row> withRepeats(List<Row> rows, Notes notes) {
        if (!schema.takesDoses()) {
            return rows;
        }
        List<Row> dosed = rows.stream().filter(schema::isDosed).toList();
        if (!dosed.isEmpty()
                && !found.containsKey("EVID")
                && !found.containsKey("MDV")
                && dosed.stream().allMatch(row -> Arrays.stream(row.values()).allMatch(value -> value == 0))) {
            notes.warnings.add(
                    table.grid().source()
                            + ": the zero on each row of a dose counts as a measurement after that dose. If it is none, write '.' there, or add a column MDV.");
        }
        return rows.stream()
                .flatMap(row -> Stream.concat(Stream.of(row), repeats(row)))
                .toList();
    }

    private Stream<Row> repeats(Row row) {
        double count = value("ADDL", row.record());
        double interval = value("II", row.record());
        if (count == 0 || !schema.isDosed(row)) {
            return Stream.empty();
        }
        if (count < 0 || count != Math.rint(count) || count > MAX_REPEATS || !(interval > 0)) {
            throw table.error(
                    row.record(),
                    Objects.requireNonNull(found.get("ADDL")),
                    "further doses need a whole number up to " + MAX_REPEATS
                            + " here, and a positive interval under II.");
        }
        double[] inputs = row.inputs().clone();
        Arrays.setAll(
                inputs,
                i -> schema.given().get(i).isSettable()
                                && !schema.usedByDoses()
                                        .contains(schema.given().get(i).name())
                        ? Double.NaN
                        : inputs[i]);
        double[] nothing = Measurements.Column.missing(row.values().length).values();
        // Summed in decimals, so that a repeat meets a measurement at the same written time.
        return IntStream.rangeClosed(1, (int) count)
                .mapToObj(k -> new Row(
                        row.cell(),
                        row.condition(),
                        BigDecimal.valueOf(interval)
                                .multiply(BigDecimal.valueOf(k))
                                .add(BigDecimal.valueOf(row.time()))
                                .doubleValue(),
                        nothing,
                        inputs.clone(),
                        null,
                        row.record(),
                        Map.of()));
    }
}
