package org.entromatch.datasets.internal.layout;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Joins tables that stand side by side because each observable has a time column of its own. */
final class ChannelTables {
    private ChannelTables() {}

    /** Empty unless each of the tables measures other observables. */
    static Optional<Table> joined(List<Table> tables, Hints hints, Schema schema) {
        Table first = tables.get(0);
        List<String> measured = tables.stream()
                .flatMap(table -> schema.observables().stream()
                        .filter(name -> new Fields(table, hints, schema.names(), new Notes())
                                .peek(name)
                                .isPresent()))
                .toList();
        if (measured.size() < tables.size()
                || Set.copyOf(measured).size() < measured.size()
                || !tables.stream()
                        .allMatch(table -> !table.across()
                                && table.notes().fault == null
                                && table.grid().equals(first.grid())
                                && table.firstRow() <= first.lastRow()
                                && Headers.timeUnit(table.time().label())
                                        .equals(Headers.timeUnit(first.time().label())))) {
            return Optional.empty();
        }
        List<Field> labels = first.fields().stream()
                .filter(field -> field.position() < first.time().position())
                .toList();
        List<String> header = Stream.concat(labels.stream(), Stream.of(first.time()))
                .map(Field::label)
                .collect(Collectors.toCollection(ArrayList::new));
        tables.forEach(table -> own(table).forEach(field -> header.add(field.label())));
        Map<List<String>, Map.Entry<Integer, List<String>>> rows = new LinkedHashMap<>();
        rows.put(List.of(), Map.entry(first.grid().line(first.firstRow() - 1), header));
        int column = labels.size() + 1;
        for (Table table : tables) {
            add(table, labels, column, header.size(), rows);
            column += own(table).size();
        }
        return TableFinder.find(first.grid().rearranged(List.copyOf(rows.values())), hints, schema.names()).stream()
                .findFirst()
                .map(table -> {
                    tables.forEach(each -> table.notes().add(each.notes()));
                    table.notes().remarks.add("each observable has its own times");
                    return table;
                });
    }

    private static List<Field> own(Table table) {
        return table.fields().stream()
                .filter(field -> field.position() > table.time().position())
                .toList();
    }

    /** Values of one label and time share a row, the k-th of one observable with the k-th of another. */
    private static void add(
            Table table,
            List<Field> labels,
            int column,
            int width,
            Map<List<String>, Map.Entry<Integer, List<String>>> rows) {
        List<Field> before = table.fields().stream()
                .filter(field -> field.position() < table.time().position())
                .toList();
        List<Field> own = own(table);
        Map<List<String>, Integer> seen = new HashMap<>();
        for (int each = 0; each < table.size(); each++) {
            int record = each;
            List<String> start = Stream.concat(
                            (before.size() == labels.size() ? before : labels).stream(), Stream.of(table.time()))
                    .map(field -> table.text(record, field))
                    .toList();
            List<String> key = Stream.concat(start.stream(), Stream.of("#" + seen.merge(start, 1, Integer::sum)))
                    .toList();
            List<String> cells = rows.computeIfAbsent(
                            key,
                            absent -> Map.entry(
                                    table.grid().line(table.records()[record]),
                                    Stream.concat(start.stream(), Stream.generate(() -> ""))
                                            .limit(width)
                                            .collect(Collectors.toCollection(ArrayList::new))))
                    .getValue();
            IntStream.range(0, own.size()).forEach(i -> cells.set(column + i, table.text(record, own.get(i))));
        }
    }
}
