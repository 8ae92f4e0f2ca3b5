package org.entromatch.datasets.internal.layout;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.entromatch.common.InputException;
import org.entromatch.datasets.internal.table.Grid;
import org.entromatch.datasets.internal.table.Numerals;
import org.entromatch.datasets.internal.table.TimeText;

/** Finds the tables whose times carry a name, down a column or across a row. */
final class NamedTimes {
    private static final int LOOK_AHEAD = 8;

    private final Grid grid;
    private final Hints hints;
    private final Set<String> modelNames;
    private final boolean acceptsLooseNames;

    NamedTimes(Grid grid, Hints hints, Set<String> modelNames, boolean acceptsLooseNames) {
        this.acceptsLooseNames = acceptsLooseNames;
        this.grid = grid;
        this.hints = hints;
        this.modelNames = modelNames;
    }

    List<Table> startingAt(int row) {
        List<Integer> columns = timeColumns(row);
        if (columns.isEmpty()) {
            return List.of();
        }
        int column = columns.get(0);
        if (runsAcross(row, column)) {
            int first = column + 1;
            while (!TimeText.isTime(grid.cell(row, first))) {
                first++;
            }
            return AcrossTable.read(grid, row, first, this::isHeader);
        }
        return hasTimesBelow(row, column) ? down(row, columns) : List.of();
    }

    /** The columns of a row that name the time most surely. */
    private List<Integer> timeColumns(int row) {
        String mapped = hints.columns().get("time");
        List<Integer> columns = new ArrayList<>();
        int best = Headers.NOT_TIME;
        for (int column = 0; column < grid.width(row); column++) {
            String text = grid.cell(row, column);
            if (text.isEmpty() || Numerals.isNumber(text)) {
                continue;
            }
            String header = Headers.tidy(text);
            int rank = mapped != null ? Fields.distance(mapped, header) : timeRank(header);
            if (rank < best) {
                columns.clear();
                best = rank;
            }
            if (rank == best && rank != Headers.NOT_TIME) {
                columns.add(column);
            }
        }
        return columns.isEmpty() || isSetting(row, columns.get(0)) ? List.of() : columns;
    }

    private int timeRank(String header) {
        String letters = Headers.squashed(Headers.withoutUnit(header));
        if (letters.contains("time")
                && modelNames.stream()
                        .map(Headers::squashed)
                        .anyMatch(name -> letters.equals("time" + name) || letters.equals(name + "time"))
                && modelNames.size() > 1
                && !modelNames.contains(header)) {
            return Headers.PLAIN_TIME;
        }
        int rank = Headers.timeRank(header);
        boolean taken = modelNames.contains(header) && !header.equals("time");
        return taken || (rank > Headers.PLAIN_TIME && !acceptsLooseNames) ? Headers.NOT_TIME : rank;
    }

    /** {@code Time, 9:12:44 PM} tells when the run began, and {@code Time, 10} how long it took. */
    private boolean isSetting(int row, int column) {
        List<String> after = grid.filled(row, column + 1, Integer.MAX_VALUE);
        long clocks =
                after.stream().filter(cell -> TimeText.parse(cell) != null).count();
        boolean oneNumber =
                after.size() == 1 && Numerals.isNumber(after.get(0)) && !TimeText.isTime(grid.cell(row + 1, column));
        return clocks == 1 || oneNumber || (column > 0 && Numerals.isNumber(grid.cell(row, column - 1)));
    }

    private boolean isHeader(int row) {
        List<Integer> columns = timeColumns(row);
        return !columns.isEmpty()
                && !Headers.isSummary(grid.cell(row, columns.get(0)))
                && (timesAfter(row, columns.get(0)).size() > 1 || hasTimesBelow(row, columns.get(0)));
    }

    private List<String> timesAfter(int row, int column) {
        return grid.filled(row, column + 1, Integer.MAX_VALUE).stream()
                .filter(TimeText::isTime)
                .toList();
    }

    private boolean hasTimesBelow(int header, int column) {
        int seen = 0;
        for (int row = header + 1; row < grid.rows() && seen < LOOK_AHEAD; row++) {
            if (TimeText.isTime(grid.cell(row, column)) && !grid.isComment(row)) {
                // pandas writes the name of its index alone, under the names of the columns.
                boolean underNames = header > 0
                        && !grid.filled(header - 1, column + 1, Integer.MAX_VALUE)
                                .isEmpty()
                        && grid.filled(row).size() > 1;
                return grid.filled(header).size() > 1 || underNames || (seen > 0 && !grid.isBlank(header + 1));
            }
            if (grid.filled(row).size() > 1
                    && !isUnits(row, column)
                    && !timeColumns(row).isEmpty()) {
                return false;
            }
            seen += grid.isBlank(row) || grid.isComment(row) ? 0 : 1;
        }
        return isNumbered(header, column);
    }

    /** Rows labelled {@code #1}, {@code #2} only look like comments. */
    private boolean isNumbered(int header, int column) {
        return grid.cell(header + 1, 0).matches("#\\d+") && TimeText.isTime(grid.cell(header + 1, column));
    }

    private boolean isUnits(int row, int column) {
        return TimeText.Unit.named(Headers.squashed(grid.cell(row, column))) != null;
    }

    private boolean runsAcross(int row, int column) {
        List<String> across = timesAfter(row, column);
        if (across.size() < 2 || hints.timeRuns() != null || Headers.isSummary(grid.cell(row, column))) {
            return across.size() > 1 && hints.timeRuns() == Hints.Direction.ACROSS;
        }
        if (!hasTimesBelow(row, column) || across.stream().anyMatch(cell -> !Numerals.isNumber(cell))) {
            return true;
        }
        List<String> below = IntStream.range(row + 1, grid.rows())
                .mapToObj(next -> grid.cell(next, column))
                .takeWhile(Numerals::isNumber)
                .toList();
        if (below.size() > 1
                && UnnamedTimes.counts(below)
                && UnnamedTimes.rises(across, true)
                && !UnnamedTimes.counts(across)) {
            throw UnnamedTimes.eitherWay(grid, row, column);
        }
        return false;
    }

    /** A time column that comes again further right starts another table. */
    private List<Table> down(int header, List<Integer> candidates) {
        List<Integer> columns = new ArrayList<>();
        Set<Integer> named = Set.copyOf(candidates);
        for (int column : candidates) {
            if (!named.contains(column - 1)) {
                columns.add(column);
            } else if (hasWantedUnit(header, column)) {
                columns.set(columns.size() - 1, column);
            } else if (!hasWantedUnit(header, columns.get(columns.size() - 1))) {
                throw new InputException(grid.place(header) + ": both " + Notes.quoted(grid.cell(header, column - 1))
                        + " and " + Notes.quoted(grid.cell(header, column))
                        + " could be the time. Choose with `column(time=HEADER)`.");
            }
        }
        List<Table> tables = new ArrayList<>();
        int lead = columns.get(0);
        for (int i = 0; i < columns.size(); i++) {
            int from = i == 0 ? 0 : start(header, columns.get(i), lead, columns.get(i - 1));
            int to = i + 1 < columns.size()
                    ? start(header, columns.get(i + 1), lead, columns.get(i))
                    : Integer.MAX_VALUE;
            tables.addAll(DownTable.checked(
                    new DownTable(grid, header, columns.get(i), from, to)
                            .read(header + 1, this::isHeader, hints.wide() != null),
                    header));
        }
        return tables;
    }

    /** A table at the side starts with its time, unless it repeats the first table's leading headers. */
    private int start(int header, int time, int lead, int previousTime) {
        boolean repeats = time - lead > previousTime
                && grid.filled(header, 0, lead).equals(grid.filled(header, time - lead, time));
        return repeats ? time - lead : time;
    }

    private boolean hasWantedUnit(int header, int column) {
        return hints.timeUnit() != null
                && TimeText.Unit.named(Headers.timeUnit(grid.cell(header, column))) == hints.timeUnit();
    }
}
