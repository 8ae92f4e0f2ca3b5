package org.entromatch.datasets.internal.layout;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.datasets.internal.table.Grid;
import org.entromatch.datasets.internal.table.Numerals;
import org.entromatch.datasets.internal.table.TimeText;
import org.jspecify.annotations.Nullable;

/** Finds a table whose times carry no name: a header made of times, or a first column that can be nothing else. */
final class UnnamedTimes {
    private static final int LONGEST_PREAMBLE = 1000;
    private static final int TOO_LONG_FOR_CHANCE = 6;

    private final Grid grid;
    private final Hints hints;

    UnnamedTimes(Grid grid, Hints hints) {
        this.grid = grid;
        this.hints = hints;
    }

    List<Table> across(int row) {
        int first = firstOfTimeRow(row);
        return first < 0
                ? List.of()
                : AcrossTable.read(grid, row, first, next -> hints.timeRuns() == null && firstOfTimeRow(next) > 0);
    }

    /** Where a row's times start, if it is a header of times over labelled series; otherwise -1. */
    private int firstOfTimeRow(int row) {
        int first = 0;
        while (first < grid.width(row) && !TimeText.isTime(TimeColumn.unprefixed(grid.cell(row, first)))) {
            first++;
        }
        if ((first == 0 && Numerals.isNumber(grid.cell(row, 1)))
                || (row > 0
                        && grid.filled(row - 1).stream()
                                        .filter(Numerals::isNumber)
                                        .count()
                                > 1
                        && !Headers.isHousekeeping(grid.filled(row - 1).get(0)))) {
            return -1;
        }
        List<String> times = grid.filled(row, first, Integer.MAX_VALUE).stream()
                .takeWhile(cell -> TimeText.isTime(TimeColumn.unprefixed(cell)))
                .toList();
        if (times.size() < 2 || times.stream().distinct().count() < 2) {
            return -1;
        }
        if (hints.timeRuns() == Hints.Direction.ACROSS || times.stream().skip(1).noneMatch(Numerals::isNumber)) {
            return first;
        }
        List<String> corner = grid.filled(row, 0, first);
        List<String> label = row + 1 < grid.rows() ? grid.filled(row + 1, 0, first) : List.of();
        boolean plateMap = counts(times) && label.equals(List.of("A")) && times.size() % 2 == 0 && times.size() >= 6;
        boolean heading = corner.isEmpty()
                ? !label.isEmpty() && !TimeText.isTime(label.get(0))
                : corner.stream().anyMatch(UnnamedTimes::headsLabels);
        return heading && !plateMap && rises(times, true) ? first : -1;
    }

    private static boolean headsLabels(String header) {
        return Stream.of(Headers.CELL, Headers.PERHAPS_CELL, Headers.OBSERVABLE, Headers.REPLICATE, Headers.CONDITION)
                        .anyMatch(meaning -> Headers.means(meaning, header))
                || Headers.squashed(header).matches("(cell|well|sample)s?(time|positions?)?");
    }

    /** Without a name, the first column counts as the time if it is written as times, or if nothing has a name. */
    List<Table> down() {
        for (int row = 0; row < Math.min(grid.rows(), LONGEST_PREAMBLE); row++) {
            List<String> cells = grid.filled(row);
            if (cells.size() < 2
                    || grid.isComment(row)
                    || !TimeText.isTime(cells.get(0))
                    || cells.stream().skip(1).noneMatch(Numerals::isNumber)) {
                continue;
            }
            int column = 0;
            while (grid.cell(row, column).isEmpty()) {
                column++;
            }
            int header = row - 1;
            while (header >= 0 && grid.isBlank(header)) {
                header--;
            }
            boolean headed = header >= 0
                    && grid.filled(header, column + 1, Integer.MAX_VALUE).size()
                            >= cells.stream().skip(1).filter(Numerals::isNumber).count();
            return down(headed ? header : -1, row, column);
        }
        return List.of();
    }

    private List<Table> down(int header, int row, int column) {
        String mapped = hints.columns().get("time");
        if (mapped != null) {
            int position = Fields.position(mapped);
            return position < 0 ? List.of() : DownTable.checked(downFrom(header, row, position), header);
        }
        if (header < 0 && hints.timeRuns() == Hints.Direction.ACROSS) {
            return AcrossTable.read(grid, row, column, next -> false);
        }
        boolean bare = Numerals.isNumber(grid.cell(row, column));
        Table table = bare && !grid.cell(header, column).isEmpty() ? null : downFrom(header, row, column);
        if (table == null || (bare && hints.timeRuns() == null && !risesInEachBlock(table))) {
            return List.of();
        }
        List<String> firstRow = grid.filled(row);
        if (bare && header < 0 && hints.timeRuns() == null) {
            if (firstRow.size() >= TOO_LONG_FOR_CHANCE && rises(firstRow, true) && isEvenlySpaced(firstRow)) {
                throw eitherWay(grid, row, column);
            }
            List<String> times = IntStream.range(0, table.size())
                    .takeWhile(record -> record == 0 || !table.gaps().get(record))
                    .mapToObj(record -> table.text(record, table.time()))
                    .toList();
            if (hints.wide() != null && !isEvenlySpaced(times)) {
                table.notes()
                        .warnings
                        .add(
                                grid.source()
                                        + " has no header, and its first column, which is taken for the time, rises unevenly. If it is the time, say so with `timeRuns(down)`.");
            }
        }
        table.notes().remarks.add("no header names the time, so column " + (column + 1) + " is taken for it");
        return DownTable.checked(table, header);
    }

    private @Nullable Table downFrom(int header, int row, int column) {
        return column < grid.width(row)
                ? new DownTable(grid, header, column, 0, Integer.MAX_VALUE)
                        .read(row, next -> false, hints.wide() != null)
                : null;
    }

    private static boolean risesInEachBlock(Table table) {
        return IntStream.range(1, table.size())
                .allMatch(record -> table.gaps().get(record)
                        || rises(
                                List.of(table.text(record - 1, table.time()), table.text(record, table.time())),
                                false));
    }

    static InputException eitherWay(Grid grid, int row, int column) {
        return new InputException(grid.place(row) + ": the times could be this row or column " + (column + 1)
                + ". Say which, with `timeRuns(across)` or `timeRuns(down)`.");
    }

    private static boolean isEvenlySpaced(List<String> cells) {
        var steps = IntStream.range(1, cells.size())
                .mapToDouble(i -> Numerals.parse(cells.get(i)) - Numerals.parse(cells.get(i - 1)))
                .summaryStatistics();
        return steps.getMax() <= 1.1 * steps.getMin();
    }

    static boolean rises(List<String> cells, boolean strictly) {
        double[] values = cells.stream().mapToDouble(Numerals::parse).toArray();
        return IntStream.range(1, values.length)
                .noneMatch(i -> values[i] < values[i - 1] || (strictly && values[i] == values[i - 1]));
    }

    /** Whether the cells merely number things, from 0 or 1. */
    static boolean counts(List<String> cells) {
        double first = Numerals.parse(cells.get(0));
        return (first == 0 || first == 1)
                && IntStream.range(0, cells.size()).allMatch(i -> Numerals.parse(cells.get(i)) == first + i);
    }
}
