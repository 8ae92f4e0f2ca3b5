package org.entromatch.datasets.internal.layout;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.entromatch.datasets.internal.table.Grid;
import org.entromatch.datasets.internal.table.Numerals;
import org.entromatch.datasets.internal.table.TimeText;

/**
 * Finds the time-course tables in a grid. A named time is looked for first; only a grid without one is searched for a
 * row or a column that can be nothing but times.
 */
final class TableFinder {
    /** One way in which tables lie in a grid. */
    interface Layout {
        /**
         * Empty if the grid is not laid out so.
         *
         * @param names the model's observables and inputs
         */
        List<Table> find(Grid grid, Hints hints, Set<String> names);
    }

    /** The first that finds a table is taken. */
    private static final List<Layout> LAYOUTS = List.of(
            (grid, hints, names) -> PlateGrids.asColumns(grid)
                    .map(wells -> scan(wells.rows(), new NamedTimes(wells, hints, names, true)::startingAt))
                    .orElse(List.of()),
            CalendarColumns::withParts,
            (grid, hints, names) -> scan(grid.rows(), new NamedTimes(grid, hints, names, false)::startingAt),
            (grid, hints, names) -> scan(grid.rows(), new NamedTimes(grid, hints, names, true)::startingAt),
            (grid, hints, names) -> hints.timeRuns() == Hints.Direction.DOWN
                    ? List.of()
                    : scan(grid.rows(), new UnnamedTimes(grid, hints)::across),
            (grid, hints, names) -> new UnnamedTimes(grid, hints).down(),
            (grid, hints, names) -> HeaderTimes.bare(grid)
                    .map(bare -> scan(bare.rows(), new UnnamedTimes(bare, hints)::across))
                    .orElse(List.of()),
            CalendarColumns::withDate);

    private TableFinder() {}

    static List<Table> find(Grid grid, Hints hints, Set<String> names) {
        List<Table> tables = List.of();
        for (Layout layout : LAYOUTS) {
            tables = tables.isEmpty() ? layout.find(grid, hints, names) : tables;
        }
        for (int i = 0; i < tables.size(); i++) {
            Grid own = tables.get(i).grid();
            warnOfStrays(
                    own,
                    tables.get(i),
                    i + 1 < tables.size() ? tables.get(i + 1).firstRow() : own.rows());
        }
        return tables;
    }

    static List<Table> scan(int rows, IntFunction<List<Table>> startingAt) {
        List<Table> tables = new ArrayList<>();
        int row = 0;
        while (row < rows) {
            List<Table> found = startingAt.apply(row);
            tables.addAll(found);
            row = found.stream().mapToInt(Table::lastRow).max().orElse(row) + 1;
        }
        return tables;
    }

    private static void warnOfStrays(Grid grid, Table table, int end) {
        int column = table.across() ? table.records()[0] : table.time().position();
        int[] strays = IntStream.range(table.lastRow() + 1, end)
                .filter(row -> Numerals.isNumber(grid.cell(row, column))
                        || (!table.across() && TimeText.isTime(grid.cell(row, column))))
                .filter(row -> !grid.isComment(row)
                        && !Headers.isHousekeeping(grid.filled(row).get(0)))
                .filter(row -> !Headers.isSummary(grid.filled(row).get(0)))
                .filter(row ->
                        grid.filled(row).stream().filter(TimeText::isTime).count() > 1)
                .toArray();
        if (strays.length > 0) {
            table.notes()
                    .warnings
                    .add(grid.place(strays[0]) + ": left out " + Notes.count(strays.length, "row")
                            + " of numbers from here on, after the table's end at line " + grid.line(table.lastRow()));
        }
    }
}
