package org.entromatch.datasets.internal.layout;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.entromatch.datasets.internal.table.Grid;
import org.entromatch.datasets.internal.table.Numerals;
import org.entromatch.datasets.internal.table.TimeText;
import org.jspecify.annotations.Nullable;

/** Follows a table whose time runs down, from its header to where its rows end. */
final class DownTable {
    private final Grid grid;
    private final int header;
    private final int timeColumn;
    private final int from;
    private final int to;
    private final List<Integer> headerRows = new ArrayList<>();
    private final IntStream.Builder records = IntStream.builder();
    private final BitSet gaps = new BitSet();
    private final Notes notes = new Notes();
    private int count;
    private int widest;
    private boolean gap;
    private int interruption = -1;
    private int commented;
    private @Nullable Boolean allNumbered;

    /**
     * Prepares to read the columns {@code from} up to {@code to}.
     *
     * @param header the row that names the time, or -1
     */
    DownTable(Grid grid, int header, int timeColumn, int from, int to) {
        this.grid = grid;
        this.header = header;
        this.timeColumn = timeColumn;
        this.from = from;
        this.to = to;
    }

    /**
     * Reads from the given row on.
     *
     * @param wide whether each column is a cell. Then numbers may head them, and a repeated header starts a new table.
     */
    @Nullable
    Table read(int start, Predicate<Integer> isHeader, boolean wide) {
        if (header >= 0) {
            headerRows.add(header);
        }
        for (int row = start; row < grid.rows(); row++) {
            if (isTotal(row)) {
                notes.leftOut.add("line " + grid.line(row) + " (" + grid.cell(row, from) + ")");
            } else if (isRecord(row)) {
                add(row);
            } else if (header >= 0 && grid.isComment(row) && isCommentedRecord(row)) {
                commented++;
            } else if (grid.filled(row, from, to).isEmpty()) {
                gap = true;
            } else if (!wide && interruption < 0 && repeatsHeader(row)) {
                gap = true;
            } else if (wide && headsWithNumbers(row) && !isHeader.test(row)) {
                headerRows.add(row);
                notes.remarks.add("line " + grid.line(row) + " is part of the header");
            } else if (isHeader.test(row) || !passOver(row)) {
                break;
            }
        }
        if (count == 0) {
            return null;
        }
        if (commented > 0) {
            notes.leftOut.add(Notes.count(commented, "row") + " behind a comment sign");
        }
        List<Field> fields = fields();
        Field time = fields.remove(timeColumn - from);
        String title =
                Table.titleAbove(grid, headerRows.stream().min(Integer::compare).orElse(start));
        return fields.isEmpty()
                ? null
                : new Table(
                        grid,
                        false,
                        header >= 0,
                        title,
                        time,
                        fields,
                        records.build().toArray(),
                        gaps,
                        notes);
    }

    private boolean isRecord(int row) {
        return row < grid.rows()
                && TimeText.isTime(grid.cell(row, timeColumn))
                && (timeColumn == from || !grid.cell(row, from).endsWith(":"))
                && (!grid.isComment(row) || (grid.cell(row, 0).matches("#\\d+") && areAllNumbered()));
    }

    /** Labels such as {@code #1} only look like comments where no row is without the sign. */
    private boolean areAllNumbered() {
        if (allNumbered == null) {
            allNumbered = IntStream.range(header + 1, grid.rows())
                    .allMatch(row -> grid.isComment(row) || !TimeText.isTime(grid.cell(row, timeColumn)));
        }
        return allNumbered;
    }

    private boolean isCommentedRecord(int row) {
        return grid.width(row) > 1
                && TimeText.isTime(Headers.tidy(grid.cell(row, timeColumn)))
                && grid.filled(row, from, to).size() > 1;
    }

    /** A spreadsheet's last row may sum every column, the times too. */
    private boolean isTotal(int row) {
        return timeColumn > from
                && count > 0
                && Headers.isTotal(grid.cell(row, from))
                && (!isRecord(row + 1) || Headers.isTotal(grid.cell(row + 1, from)))
                && !grid.cell(row + 1, from).equals(grid.cell(row, from))
                && !grid.cell(row - 1, from).equals(grid.cell(row, from));
    }

    /** A line such as {@code Dose, 10, 20} between the names and the first time. */
    private boolean headsWithNumbers(int row) {
        String corner = grid.cell(row, timeColumn);
        List<String> cells = grid.filled(row, timeColumn + 1, to);
        boolean counted = cells.size() > 1
                && cells.get(0).equals("1")
                && cells.stream().allMatch(cell -> cell.matches("\\d{1,4}"));
        return count == 0
                && header >= 0
                && cells.stream().anyMatch(Numerals::isNumber)
                && !Numerals.isOffScale(corner)
                && (corner.isEmpty() ? counted : corner.matches("\\p{Ll}|\\p{L}{2}.*") && !Numerals.isMissing(corner));
    }

    private boolean repeatsHeader(int row) {
        List<String> cells = grid.filled(row, from, to);
        return headerRows.stream()
                .anyMatch(earlier -> grid.filled(earlier, from, to).equals(cells));
    }

    private void add(int row) {
        if (interruption >= 0 && count > 0 && !grid.isComment(interruption)) {
            notes.warnings.add(grid.place(interruption) + ": the rows after "
                    + Notes.quoted(grid.filled(interruption).get(0)) + " are read as part of the table above it");
        }
        gaps.set(count++, gap);
        records.add(row);
        widest = Math.max(widest, grid.width(row));
        gap = false;
        interruption = -1;
    }

    /** Deals with a row that has no time. Returns whether the table goes on after it. */
    private boolean passOver(int row) {
        List<String> cells = grid.filled(row, from, to);
        boolean numbers = cells.stream().anyMatch(Numerals::isNumber);
        if (count == 0 && !numbers) {
            if (header >= 0 && (cells.size() > 1 || !grid.isComment(row))) {
                headerRows.add(row);
            }
        } else if (grid.isComment(row) || (cells.size() == 1 && !numbers)) {
            interruption = gap || !grid.isComment(row) ? row : interruption;
        } else if (numbers && (Headers.isSummary(cells.get(0)) || cells.get(0).endsWith(":"))) {
            notes.leftOut.add("line " + grid.line(row) + " (" + cells.get(0) + ")");
        } else if (gap ? numbers && (isRecord(row + 1) || startsWithDigit(row)) : numbers || isRecord(row + 1)) {
            // Most likely a slip in the time: keep the row, so that it is reported and not lost.
            add(row);
        } else {
            return false;
        }
        return true;
    }

    private boolean startsWithDigit(int row) {
        String time = grid.cell(row, timeColumn);
        return !time.isEmpty() && Character.isDigit(time.charAt(0));
    }

    private List<Field> fields() {
        int end = Math.min(to, Math.max(widest, header < 0 ? 0 : grid.width(header)));
        for (int above = header - 1; above >= Math.max(0, header - 3) && isUpperHeader(above); above--) {
            headerRows.add(above);
        }
        List<List<String>> names = new ArrayList<>();
        String[] merged = new String[headerRows.size()];
        for (int column = from; column < end; column++) {
            List<String> own = new ArrayList<>();
            for (int i = 0; i < merged.length; i++) {
                // A merged cell leaves its text in the first of its columns, above names of their own.
                String text = grid.cell(headerRows.get(i), column);
                if (!text.isEmpty() || column <= Math.max(from, timeColumn + 1)) {
                    merged[i] = text;
                }
                own.add(Headers.tidy(text.isEmpty() && isNamedBelow(headerRows.get(i), column) ? merged[i] : text));
            }
            names.add(own.isEmpty() ? List.of(String.valueOf(column + 1)) : own);
        }
        Map<String, Long> uses =
                names.stream().collect(Collectors.groupingBy(own -> own.get(0), Collectors.counting()));
        List<Field> fields = new ArrayList<>();
        for (List<String> own : names) {
            boolean enough = !own.get(0).isEmpty() && uses.getOrDefault(own.get(0), 0L) == 1;
            String label = enough ? own.get(0) : String.join(" ", own).strip();
            fields.add(new Field(from + fields.size(), label, own));
        }
        return fields;
    }

    private boolean isUpperHeader(int row) {
        return !isRecord(row) && !grid.filled(row, timeColumn + 1, to).isEmpty();
    }

    private boolean isNamedBelow(int row, int column) {
        return headerRows.stream()
                .anyMatch(other -> other > row && !grid.cell(other, column).isEmpty());
    }

    /** The table, if there is one, marked as faulty if its rows cannot be lined up with the header. */
    static List<Table> checked(@Nullable Table table, int header) {
        if (table != null && table.grid().kind() != Grid.Kind.WORKBOOK) {
            checkWidths(table, header, table.notes());
        }
        return table == null ? List.of() : List.of(table);
    }

    private static void checkWidths(Table table, int header, Notes notes) {
        Grid grid = table.grid();
        int expected = grid.width(header < 0 ? table.firstRow() : header);
        int named = expected;
        while (named > 0
                && grid.cell(header < 0 ? table.firstRow() : header, named - 1).isEmpty()) {
            named--;
        }
        boolean reported = false;
        for (int row : table.records()) {
            int width = grid.width(row);
            boolean tooMany = width > expected
                    && grid.filled(row, expected, width).stream().anyMatch(Numerals::isNumber);
            boolean tooFew = width < named && width > 1;
            if (tooMany || (tooFew && !reported)) {
                String fault = grid.place(row) + " has " + width + " cells, but "
                        + (header < 0 ? "the first row" : "the header") + " has " + expected;
                if (tooMany) {
                    notes.fault = fault + ". Name every column, and quote numbers that hold the separator.";
                    return;
                }
                if (grid.kind() == Grid.Kind.SPACES) {
                    notes.fault =
                            fault + ". Between spaces, write NA for a missing value and quote names of several words.";
                    return;
                }
                notes.warnings.add(fault + "; the last values of short rows count as missing");
                reported = true;
            }
        }
    }
}
