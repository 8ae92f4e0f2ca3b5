package org.entromatch.datasets.internal.layout;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.entromatch.datasets.internal.table.Grid;
import org.entromatch.datasets.internal.table.Numerals;
import org.entromatch.datasets.internal.table.TimeText;

/** Follows a table whose time runs across, from its row of times to where its series end. */
final class AcrossTable {
    private AcrossTable() {}

    /** Reads the table whose times start at the given cell. Everything left of that column is labels. */
    static List<Table> read(Grid grid, int timeRow, int firstColumn, Predicate<Integer> isHeader) {
        int lastTime = firstColumn;
        for (int column = firstColumn; column < grid.width(timeRow); column++) {
            String text = grid.cell(timeRow, column);
            if (!text.isEmpty()
                    && (Character.isDigit(text.charAt(0)) || TimeText.isTime(TimeColumn.unprefixed(text)))) {
                lastTime = column;
            }
        }
        List<Field> fields = new ArrayList<>();
        int end = lastTime + 1;
        boolean gap = false;
        for (int row = timeRow + 1; row < grid.rows() && !isHeader.test(row); row++) {
            if (grid.isBlank(row)) {
                gap = !fields.isEmpty();
                continue;
            }
            if (grid.isComment(row) && !grid.cell(row, 0).matches("#\\d+")) {
                continue;
            }
            List<String> cells = grid.filled(row, firstColumn, lastTime + 1);
            long values = cells.stream().filter(AcrossTable::isValue).count();
            if (gap && 2 * values <= lastTime + 1 - firstColumn) {
                break;
            }
            gap = false;
            fields.add(field(grid, row, firstColumn));
            end = Math.max(end, grid.width(row));
        }
        Notes notes = new Notes();
        long numbered = fields.stream().filter(AcrossTable::isNumbered).count();
        while (!fields.isEmpty() && isSetting(grid, fields, numbered, firstColumn)) {
            Field setting = fields.remove(fields.size() - 1);
            numbered -= isNumbered(setting) ? 1 : 0;
            notes.leftOut.add(setting.label());
        }
        boolean timeIsLast = fields.isEmpty();
        for (int row = timeRow - 1;
                row >= 0
                        && 2 * numbers(grid, row, firstColumn) > lastTime + 1 - firstColumn
                        && !(timeIsLast && isHeader.test(row));
                row--) {
            if (timeIsLast) {
                fields.add(0, field(grid, row, firstColumn));
            } else {
                notes.leftOut.add(field(grid, row, firstColumn).label());
            }
        }
        // Values under no time at all stay in, to be reported; named extras such as a mean do not.
        int last = lastTime;
        int[] records = IntStream.range(firstColumn, end)
                .takeWhile(
                        column -> column <= last || grid.cell(timeRow, column).isEmpty())
                .filter(column -> column <= last
                        || fields.stream().anyMatch(field -> Numerals.isNumber(grid.cell(field.position(), column))))
                .toArray();
        Table table = new Table(
                grid,
                true,
                firstColumn > 0,
                Table.titleAbove(grid, timeRow),
                field(grid, timeRow, firstColumn),
                fields,
                records,
                new BitSet(),
                notes);
        return fields.stream().anyMatch(table::holdsNumbers) ? List.of(table) : List.of();
    }

    private static long numbers(Grid grid, int row, int firstColumn) {
        return grid.filled(row, firstColumn, Integer.MAX_VALUE).stream()
                .filter(Numerals::isNumber)
                .count();
    }

    /** Whether the last row is a footer such as {@code Gain, 100} under numbered wells, and not a short series. */
    private static boolean isSetting(Grid grid, List<Field> fields, long numbered, int firstColumn) {
        Field last = fields.get(fields.size() - 1);
        boolean unlikeTheRest = !isNumbered(last) && 2 * numbered > fields.size();
        return numbers(grid, last.position(), firstColumn) <= 1 && (last.label().endsWith(":") || unlikeTheRest);
    }

    private static boolean isNumbered(Field field) {
        return field.label().chars().anyMatch(Character::isDigit);
    }

    private static boolean isValue(String text) {
        return Numerals.isNumber(text) || Numerals.isMissing(text) || Numerals.isOffScale(text);
    }

    private static Field field(Grid grid, int row, int firstColumn) {
        List<String> names = IntStream.range(0, firstColumn)
                .mapToObj(column -> Headers.tidy(grid.cell(row, column)))
                .toList();
        String label = names.stream().filter(name -> !name.isEmpty()).collect(Collectors.joining(" "));
        return new Field(row, label.isEmpty() ? String.valueOf(grid.line(row)) : label, names);
    }
}
