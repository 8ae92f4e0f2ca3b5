package org.entromatch.datasets.internal.layout;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.entromatch.common.InputException;
import org.entromatch.datasets.internal.table.Grid;

/** Picks what to read among a file's tables, and explains when it cannot. */
final class TableChoice {
    private static final int LISTED = 20;

    private TableChoice() {}

    static List<Table> of(String file, List<Grid> grids, Hints hints, Schema schema) {
        List<Table> tables = Timeless.orElse(
                grids.stream()
                        .flatMap(grid -> TableFinder.find(grid, hints, schema.names()).stream())
                        .toList(),
                grids,
                hints,
                schema);
        if (tables.isEmpty()) {
            throw new InputException(file + ": " + whyNone(grids, hints));
        }
        Integer wanted = hints.table();
        if (wanted != null && wanted > tables.size()) {
            throw new InputException(file + " has no `table(" + wanted + ")`. It holds:" + listing(tables));
        }
        if (wanted != null) {
            return wanted == Hints.ALL_TABLES ? tables : List.of(tables.get(wanted - 1));
        }
        if (tables.size() == 1 || (hints.wide() != null && arePairs(tables))) {
            return tables;
        }
        List<Table> fitting =
                tables.stream().filter(table -> fits(table, hints, schema)).toList();
        if (fitting.size() == 1 && hints.wide() == null) {
            fitting.get(0).notes().leftOut.add(Notes.count(tables.size() - 1, "other table"));
            return fitting;
        }
        Optional<Table> joined = fitting.size() > 1 && hints.wide() == null
                ? ChannelTables.joined(fitting, hints, schema)
                : Optional.empty();
        if (joined.isPresent()) {
            return List.of(joined.get());
        }
        throw new InputException(file + " holds " + tables.size()
                + " tables of time courses. Choose one with `table(K)`, or read each as a condition with `table(all)`:"
                + listing(tables));
    }

    /** Series side by side, each with times of its own. */
    private static boolean arePairs(List<Table> tables) {
        return tables.stream()
                .allMatch(table -> !table.across()
                        && table.grid().equals(tables.get(0).grid())
                        && table.firstRow() == tables.get(0).firstRow()
                        && table.fields().stream().filter(table::holdsNumbers).count() == 1);
    }

    private static boolean fits(Table table, Hints hints, Schema schema) {
        Fields fields = new Fields(table, hints, schema.names(), new Notes());
        List<String> names = schema.observables();
        return names.isEmpty()
                || !table.headed()
                || fields.isLong(names)
                || names.stream()
                        .anyMatch(name -> fields.has(name, List.of(fields.header(name)))
                                || MomentColumns.summarise(fields, name, names.size() == 1));
    }

    static String name(Table table) {
        return (table.grid().sheet() + " " + table.title()).strip();
    }

    private static String listing(List<Table> tables) {
        StringBuilder text = new StringBuilder();
        for (int k = 0; k < Math.min(tables.size(), LISTED); k++) {
            Table table = tables.get(k);
            String name = name(table).isEmpty() ? table.fields().get(0).label() : name(table);
            text.append("\n  ")
                    .append(k + 1)
                    .append("  ")
                    .append(Notes.brief(name))
                    .append(" (line ")
                    .append(table.grid().line(table.firstRow()))
                    .append(", ")
                    .append(Notes.count(table.size(), "time"))
                    .append(')');
        }
        return tables.size() > LISTED ? text + "\n  ..." : text.toString();
    }

    private static String whyNone(List<Grid> grids, Hints hints) {
        String mapped = hints.columns().get("time");
        String wanted = mapped == null ? "time" : Notes.quoted(mapped);
        for (Grid grid : grids) {
            for (int row = 0; row < grid.rows(); row++) {
                List<String> cells = grid.filled(row);
                if (cells.size() > 1 && !grid.isComment(row)) {
                    boolean named = mapped == null && cells.stream().anyMatch(cell -> Headers.timeRank(cell) < 2);
                    return named
                            ? "line " + grid.line(row) + " names the time, but no times and values follow it"
                                    + (IntStream.range(row, grid.rows()).anyMatch(grid::isComment)
                                            ? ". A line that begins with # is a comment, so put such a label in quotes."
                                            : "")
                            : "found no " + wanted + " column or row. Line " + grid.line(row) + " has: "
                                    + Notes.list(cells)
                                    + ". Name the time with `column(time=HEADER)`, or add the times if the file has none."
                                    + " If they fill the first row or column, use `timeRuns(across)` or `timeRuns(down)`.";
                }
            }
        }
        return "found no table with a " + wanted + " column and values beside it";
    }
}
