package org.entromatch.datasets.internal.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.entromatch.common.InputException;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.network.Network;

/**
 * The columns that parameters are {@code per}. A row's label becomes an input, which counts the labels, and a part of
 * its condition, so that no experiment mixes two.
 */
final class LabelColumns {
    private final Schema schema;
    private final Map<Integer, Map<String, Integer>> positions = new TreeMap<>();

    LabelColumns(Schema schema) {
        this.schema = schema;
        Arrays.stream(schema.indexes(Network.Input.Kind.LABEL))
                .forEach(input -> positions.put(input, new LinkedHashMap<>()));
    }

    /** By input, the field of each that a table has. The labels {@code cell} and {@code condition} need none. */
    Map<Integer, Field> find(Table table, Fields fields) {
        Map<Integer, Field> found = new TreeMap<>();
        for (int input : positions.keySet()) {
            Network.Input own = schema.given().get(input);
            Optional<Field> field = fields.free().stream()
                    .filter(each -> each.label().equals(own.name()))
                    .findFirst()
                    .or(() -> fields.peek(own.column()))
                    .filter(each -> !table.isEmpty(each));
            if (field.isEmpty() && !List.of("cell", "condition").contains(own.column())) {
                throw missing(
                        table.grid().source(),
                        own,
                        " Beside the time it has: "
                                + Notes.list(table.fields().stream()
                                        .map(Field::label)
                                        .toList()) + ".");
            }
            field.ifPresent(each -> found.put(input, each));
        }
        return found;
    }

    private static InputException missing(String source, Network.Input input, String offer) {
        return new InputException(source + " has no column " + input.column() + ", which 'per " + input.column()
                + "' in the model asks for." + offer + " Name it with `column(" + input.column() + "=HEADER)`.");
    }

    double position(int input, String label) {
        Map<String, Integer> known = Objects.requireNonNull(positions.get(input));
        return known.computeIfAbsent(label, key -> known.size());
    }

    /**
     * Labels the rows that have no field for it by their cell or condition, as a wide table or several files give them.
     */
    List<Row> completed(List<Row> rows, String source) {
        for (int input : positions.keySet()) {
            Network.Input own = schema.given().get(input);
            for (Row row : rows) {
                if (Double.isNaN(row.inputs()[input])) {
                    String label = own.column().equals("cell") ? row.cell() : row.condition();
                    if (label.isEmpty()) {
                        throw missing(source, own, "");
                    }
                    row.inputs()[input] = position(input, label);
                }
            }
        }
        return apart(rows);
    }

    /** Adds a label to the conditions, unless they tell its groups apart already. */
    List<Row> apart(List<Row> given) {
        List<Row> rows = given;
        for (int input : positions.keySet()) {
            Map<String, Double> seen = new HashMap<>();
            if (rows.stream()
                    .anyMatch(row -> !Double.isNaN(row.inputs()[input])
                            && (row.condition().isEmpty()
                                    || seen.computeIfAbsent(row.condition(), key -> row.inputs()[input])
                                            != row.inputs()[input]))) {
                List<String> names = names(input);
                rows = rows.stream()
                        .map(row -> row.labelled(
                                row.cell(),
                                (row.condition().isEmpty() ? "" : row.condition() + "/")
                                        + names.get((int) row.inputs()[input])))
                        .toList();
            }
        }
        return rows;
    }

    private List<String> names(int input) {
        return List.copyOf(Objects.requireNonNull(positions.get(input)).keySet());
    }

    /** Counts the labels again in the order of the experiments, which is the order of their plain form. */
    List<TimeCourses.Labels> renumber(List<Experiment> experiments) {
        List<TimeCourses.Labels> all = new ArrayList<>();
        for (int input : positions.keySet()) {
            List<String> names = names(input);
            Map<String, Integer> order = new LinkedHashMap<>();
            for (Experiment each : experiments) {
                Arrays.fill(
                        each.inputs()[input],
                        order.computeIfAbsent(names.get((int) each.inputs()[input][0]), key -> order.size()));
            }
            all.add(new TimeCourses.Labels(schema.given().get(input).column(), input, List.copyOf(order.keySet())));
        }
        return all;
    }
}
