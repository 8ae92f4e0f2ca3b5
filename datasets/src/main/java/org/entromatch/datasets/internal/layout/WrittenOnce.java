package org.entromatch.datasets.internal.layout;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Repeats a time or a label that stands only beside the first of its rows, as merged cells leave it. */
final class WrittenOnce {
    private WrittenOnce() {}

    static Table filled(Table table) {
        List<Field> sparse = Stream.concat(
                        Stream.of(table.time()), table.fields().stream().filter(field -> isLabel(table, field)))
                .filter(field -> standsOnce(table, field))
                .toList();
        if (sparse.isEmpty()) {
            return table;
        }
        Map<Integer, Map<Integer, String>> byRow = new HashMap<>();
        for (Field field : sparse) {
            String last = "";
            for (int record = 0; record < table.size(); record++) {
                last = table.text(record, field).isEmpty() ? last : table.text(record, field);
                int along = table.records()[record];
                byRow.computeIfAbsent(table.across() ? field.position() : along, row -> new HashMap<>())
                        .put(table.across() ? along : field.position(), last);
            }
            table.notes()
                    .remarks
                    .add("each " + (field.equals(table.time()) ? "time" : Notes.brief(field.label()))
                            + " holds until the next");
        }
        table.notes().timeStandsOnce = sparse.contains(table.time());
        return table.on(table.grid()
                .changed((row, cells) -> byRow.getOrDefault(row, Map.of()).forEach((column, text) -> {
                    cells.addAll(Collections.nCopies(Math.max(0, column + 1 - cells.size()), ""));
                    cells.set(column, text);
                })));
    }

    private static boolean isLabel(Table table, Field field) {
        return Stream.of(Headers.CELL, Headers.PERHAPS_CELL, Headers.CONDITION, Headers.OBSERVABLE)
                        .anyMatch(meaning -> Headers.means(meaning, field.label()))
                || (field.position() < table.time().position() && !table.holdsNumbers(field));
    }

    /** A blank here and there is a slip. It is a habit if most entries are followed by one. */
    private static boolean standsOnce(Table table, Field field) {
        int written = 0;
        int followed = 0;
        for (int record = 0; record < table.size(); record++) {
            if (!table.text(record, field).isEmpty()) {
                written++;
                followed += record + 1 < table.size()
                                && table.text(record + 1, field).isEmpty()
                        ? 1
                        : 0;
            }
        }
        return !table.text(0, field).isEmpty()
                && 2 * followed > written
                && (written > 1 || !field.equals(table.time()))
                && table.size() - written > 1;
    }
}
