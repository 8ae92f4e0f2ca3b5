package org.entromatch.datasets.internal.layout;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.datasets.internal.table.Grid;
import org.entromatch.datasets.internal.table.Numerals;
import org.entromatch.datasets.internal.table.TimeText;

/** Reads an export that prints the whole plate at each time: a time, the columns' numbers, and rows from A on. */
final class PlateGrids {
    private static final Pattern TIME_AND_VALUE =
            Pattern.compile("(?i)(?:.*\\b)?((?:time|t)\\b ?(?:\\[\\w+\\]|\\(\\w+\\))?) ?[:= ] ?(\\d.*)");
    private static final int LOOK_BACK = 6;

    private PlateGrids() {}

    /** The same values with a column for each well; empty if the grid is not laid out so. */
    static Optional<Grid> asColumns(Grid grid) {
        Map<String, Integer> wells = new LinkedHashMap<>();
        List<Map.Entry<Integer, List<String>>> rows = new ArrayList<>();
        String heading = "time";
        int free = 0;
        for (int top = 0; top + 2 < grid.rows(); top++) {
            int corner = corner(grid, top);
            Optional<Map.Entry<String, String>> time =
                    corner < 0 ? Optional.empty() : time(grid, Math.max(free, top - LOOK_BACK), top, corner);
            if (corner >= 0 && time.isEmpty() && !rows.isEmpty()) {
                throw new InputException(
                        grid.place(top) + ": this plate has no time above it, as the earlier ones have");
            }
            if (time.isPresent()) {
                heading = time.get().getKey();
                List<String> cells = new ArrayList<>(List.of(time.get().getValue()));
                for (free = top + 1;
                        grid.cell(free, corner).equalsIgnoreCase(Character.toString('A' + free - top - 1));
                        free++) {
                    for (int column = corner + 1; Numerals.isNumber(grid.cell(top, column)); column++) {
                        int place = wells.computeIfAbsent(
                                grid.cell(free, corner) + (column - corner), well -> wells.size() + 1);
                        cells.addAll(Collections.nCopies(Math.max(0, place + 1 - cells.size()), ""));
                        cells.set(place, grid.cell(free, column));
                    }
                }
                rows.add(Map.entry(grid.line(top), cells));
            }
        }
        if (rows.size() < 2) {
            return Optional.empty();
        }
        if (rows.stream().map(row -> row.getValue().get(0)).distinct().count() < rows.size()) {
            throw new InputException(grid.source() + " has several plates for one time. Keep those of one channel.");
        }
        rows.add(
                0,
                Map.entry(
                        rows.get(0).getKey(),
                        Stream.concat(Stream.of(heading), wells.keySet().stream())
                                .toList()));
        return Optional.of(grid.rearranged(rows));
    }

    /** The column of a plate's letters, if this row holds its numbers; or -1. */
    private static int corner(Grid grid, int top) {
        for (int column = 0; column < 3; column++) {
            if (grid.cell(top + 1, column).equalsIgnoreCase("A")
                    && grid.cell(top + 2, column).equalsIgnoreCase("B")) {
                List<String> numbers = grid.filled(top, column + 1, Integer.MAX_VALUE).stream()
                        .takeWhile(Numerals::isNumber)
                        .toList();
                return numbers.size() > 1 && Numerals.parse(numbers.get(0)) == 1 && UnnamedTimes.counts(numbers)
                        ? column
                        : -1;
            }
        }
        return -1;
    }

    /** The nearest time above a plate or in its corner, with the header that names it. */
    private static Optional<Map.Entry<String, String>> time(Grid grid, int from, int top, int corner) {
        for (int row = top; row >= from; row--) {
            List<String> cells = grid.filled(row, 0, row == top ? corner + 1 : Integer.MAX_VALUE);
            for (int i = 0; i < cells.size(); i++) {
                String name = cells.get(i).replaceFirst(" ?[:=]$", "");
                Matcher joined = TIME_AND_VALUE.matcher(name);
                if (Headers.timeRank(name) <= Headers.PLAIN_TIME + 1
                        && i + 1 < cells.size()
                        && TimeText.isTime(cells.get(i + 1))) {
                    return Optional.of(Map.entry(name, cells.get(i + 1)));
                }
                if (joined.matches() && TimeText.isTime(joined.group(2))) {
                    return Optional.of(Map.entry(joined.group(1).strip(), joined.group(2)));
                }
                Optional<String> worded = TimeText.parse(name) != null ? Optional.of(name) : HeaderTimes.atEnd(name);
                if (worded.isPresent()) {
                    return worded.map(text -> Map.entry("time", text));
                }
            }
        }
        return Optional.empty();
    }
}
