package org.entromatch.datasets.internal.layout;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.files.Csv;
import org.entromatch.datasets.internal.table.Grid;
import org.entromatch.datasets.internal.table.Grids;
import org.entromatch.forward.internal.network.Network;

/** Splits a file's table by the labels of one column. */
public final class GroupedTable {
    private GroupedTable() {}

    /** The visitor gets each label, with the header and that label's rows. */
    public static void split(Path file, String column, Network model, Hints hints, BiConsumer<String, Grid> visitor) {
        Schema schema = Schema.of(model, true);
        List<Table> tables = TableChoice.of(file.toString(), Grids.read(file, hints.sheet()), hints, schema);
        if (tables.size() > 1 || tables.get(0).across()) {
            throw new InputException("`by()` needs one table whose time runs down, which " + file
                    + " is not. `data()` prints it in that form.");
        }
        Table table = WrittenOnce.filled(new DoseColumns(tables.get(0), schema, hints).unmarked());
        if (table.notes().fault != null) {
            throw new InputException(table.notes().fault);
        }
        var fields = new Fields(table, hints, Set.of(), new Notes());
        Field labels = fields.peek(column)
                .orElseThrow(() -> new InputException(table.grid().source() + " has no column " + Notes.quoted(column)
                        + " for `by()`. Beside the time it has: "
                        + Notes.list(table.fields().stream().map(Field::label).toList()) + "."));
        Map<String, List<Integer>> records = new LinkedHashMap<>();
        for (int record = 0; record < table.size(); record++) {
            if (table.text(record, labels).isEmpty()) {
                throw table.error(
                        record, labels, "this is empty, so the row belongs to no group. Fill it in on every row.");
            }
            records.computeIfAbsent(Csv.unguarded(table.text(record, labels)), label -> new ArrayList<>())
                    .add(record);
        }
        records.forEach((label, own) -> visitor.accept(label, part(table, own)));
    }

    private static Grid part(Table table, List<Integer> records) {
        Grid grid = table.grid();
        List<Field> columns = Stream.concat(Stream.of(table.time()), table.fields().stream())
                .sorted(Comparator.comparingInt(Field::position))
                .toList();
        List<Map.Entry<Integer, List<String>>> rows = new ArrayList<>();
        rows.add(Map.entry(1, columns.stream().map(Field::label).toList()));
        for (int record : records) {
            int line = grid.line(table.records()[record]);
            if (table.gaps().get(record)) {
                rows.add(Map.entry(line, List.of()));
            }
            rows.add(Map.entry(
                    line,
                    columns.stream().map(field -> table.text(record, field)).toList()));
        }
        // A table without times was given one, and must be known for a snapshot again.
        return grid.rearranged(
                !table.notes().timeless
                        ? rows
                        : rows.stream()
                                .map(row -> Map.entry(
                                        row.getKey(),
                                        IntStream.range(0, row.getValue().size())
                                                .filter(i -> !columns.get(i).equals(table.time()))
                                                .mapToObj(row.getValue()::get)
                                                .toList()))
                                .toList());
    }
}
