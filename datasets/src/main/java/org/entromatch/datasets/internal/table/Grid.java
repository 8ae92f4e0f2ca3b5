package org.entromatch.datasets.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Limits;

/** The cells of one sheet or text file, trimmed. They share one buffer, since an object each would fill the heap. */
public final class Grid {
    /** What parted the cells. */
    public enum Kind {
        WORKBOOK,
        SEMICOLONS,
        SPACES,
        DELIMITED
    }

    private final String source;
    private final String sheet;
    private final Kind kind;
    private final StringBuilder text;
    private final Ints cellBounds = new Ints();
    private final Ints rowBounds = new Ints();
    private final Ints lines = new Ints();
    private final BitSet comments = new BitSet();
    private final List<String> warnings = new ArrayList<>();
    private int widest;
    private long looks;

    /** The source is empty for a trial with a separator that may be wrong, in which a whole line can be one cell. */
    Grid(String source, String sheet, Kind kind, int expectedCharacters) {
        this.source = source;
        this.sheet = sheet;
        this.kind = kind;
        text = new StringBuilder(expectedCharacters);
        cellBounds.add(0);
        rowBounds.add(0);
    }

    /** Cells that are in memory already, by row. */
    public static Grid of(String source, Stream<List<String>> rows) {
        var grid = new Grid(source, "", Kind.WORKBOOK, 0);
        rows.forEachOrdered(row -> grid.addRow(grid.rows() + 1, row, false));
        return grid;
    }

    /** The same cells with one more column, which follows the header's last and has one value on every row under it. */
    public Grid withColumn(int header, String name, String value) {
        return changed((row, cells) -> {
            if (row == header || (row > header && !isBlank(row) && !isComment(row))) {
                // Between spaces, a short row is a mistake that padding would hide.
                while (cells.size() < width(header) && kind != Kind.SPACES) {
                    cells.add("");
                }
                cells.add(Math.min(cells.size(), width(header)), row == header ? name : value);
            }
        });
    }

    /** The same with a header moved one cell to the right. */
    Grid withBlankCorner(int header) {
        return changed((row, cells) -> {
            if (row == header) {
                cells.add(0, "");
            }
        });
    }

    /** Other cells from the same source, each row with the line that it came from. */
    public Grid rearranged(List<Map.Entry<Integer, List<String>>> rows) {
        var copy = new Grid(source, sheet, kind, 0);
        copy.warnings.addAll(warnings);
        rows.forEach(row -> copy.addRow(row.getKey(), row.getValue(), false));
        return copy;
    }

    /** What the user should hear if a table of it is read. */
    public List<String> warnings() {
        return warnings;
    }

    /** A copy in which each row, given by its index, has been edited. */
    public Grid changed(BiConsumer<Integer, List<String>> change) {
        var copy = new Grid(source, sheet, kind, text.length());
        copy.warnings.addAll(warnings);
        for (int row = 0; row < rows(); row++) {
            int own = row;
            List<String> cells = new ArrayList<>(IntStream.range(0, width(row))
                    .mapToObj(column -> cell(own, column))
                    .toList());
            change.accept(row, cells);
            copy.addRow(line(row), cells, isComment(row));
        }
        return copy;
    }

    void addRow(int line, List<String> cells, boolean comment) {
        requireRoom(line, cells);
        comments.set(rows(), comment);
        for (String cell : cells) {
            int from = 0;
            int to = cell.length();
            while (from < to && isPadding(cell.charAt(from))) {
                from++;
            }
            while (to > from && isPadding(cell.charAt(to - 1))) {
                to--;
            }
            cellBounds.add(text.append(cell.substring(from, to)).length());
        }
        rowBounds.add(cellBounds.size - 1);
        lines.add(line);
    }

    private void requireRoom(int line, List<String> cells) {
        widest = Math.max(widest, cells.size());
        if (widest > Limits.COLUMNS) {
            throw new InputException(
                    placeOf(line) + ": this row has more than the limit of " + Limits.COLUMNS + " cells");
        }
        if ((rows() + 1L) * widest > Limits.TABLE_CELLS) {
            throw new InputException(placeOf(line) + ": with " + widest
                    + " cells in its widest row, the table spans more than the limit of " + Limits.TABLE_CELLS
                    + " cells");
        }
        for (String cell : cells) {
            if (cell.length() > Limits.CELL_CHARACTERS && !source.isEmpty()) {
                throw new InputException(placeOf(line) + ": a cell is longer than the limit of "
                        + Limits.CELL_CHARACTERS + " characters");
            }
        }
        if (text.length() > Limits.FILE_MB * Limits.MEGABYTE) {
            throw new InputException(
                    placeOf(line) + ": the cells hold more than the limit of " + Limits.FILE_MB + " MB");
        }
    }

    int cells() {
        return cellBounds.size - 1;
    }

    private static boolean isPadding(char c) {
        return c <= ' ' || (c > '~' && (Character.isSpaceChar(c) || Character.getType(c) == Character.FORMAT));
    }

    /** The file, and for a workbook the sheet, as messages name them. */
    public String source() {
        return sheet.isEmpty() ? source : source + ", sheet " + sheet;
    }

    /** Empty for a text file. */
    public String sheet() {
        return sheet;
    }

    public Kind kind() {
        return kind;
    }

    public int rows() {
        return lines.size;
    }

    public int width(int row) {
        return rowBounds.values[row + 1] - rowBounds.values[row];
    }

    /** Empty outside the grid. */
    public String cell(int row, int column) {
        if (++looks > Limits.LOOKS && looks > (long) Limits.LOOKS_PER_CELL * rows() * widest) {
            throw new InputException(source() + ": the search for its tables looks at each cell more than the limit of "
                    + Limits.LOOKS_PER_CELL + " times. Keep one header, with the values under it.");
        }
        if (row < 0 || row >= rows() || column >= width(row)) {
            return "";
        }
        int index = rowBounds.values[row] + column;
        return text.substring(cellBounds.values[index], cellBounds.values[index + 1]);
    }

    /** The cells that hold something. */
    public List<String> filled(int row) {
        return filled(row, 0, Integer.MAX_VALUE);
    }

    /** The cells that hold something, from one column up to another. */
    public List<String> filled(int row, int from, int to) {
        return IntStream.range(from, Math.min(to, width(row)))
                .mapToObj(column -> cell(row, column))
                .filter(cell -> !cell.isEmpty())
                .toList();
    }

    public boolean isBlank(int row) {
        return cellBounds.values[rowBounds.values[row]] == cellBounds.values[rowBounds.values[row + 1]];
    }

    /** Whether the row stands behind a comment sign, which is still part of its first cell. */
    public boolean isComment(int row) {
        return comments.get(row);
    }

    /** The number that an editor or a spreadsheet shows beside the row. */
    public int line(int row) {
        return lines.values[row];
    }

    public String place(int row) {
        return placeOf(line(row));
    }

    private String placeOf(int line) {
        return source() + (kind == Kind.WORKBOOK ? ", row " : ", line ") + line;
    }

    static boolean opensComment(String start) {
        return start.startsWith("//")
                || start.startsWith("%")
                || (start.startsWith("#") && !Numerals.isMissing(start) && !Numerals.isOffScale(start));
    }

    private static final class Ints {
        private int[] values = new int[64];
        private int size;

        void add(int value) {
            if (size == values.length) {
                values = Arrays.copyOf(values, size + size / 2);
            }
            values[size++] = value;
        }
    }
}
