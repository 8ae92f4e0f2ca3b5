package org.entromatch.datasets.internal.layout;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.entromatch.common.InputException;
import org.entromatch.datasets.internal.table.Grid;
import org.entromatch.datasets.internal.table.Numerals;

/**
 * Fields by records, whichever way they lie in the grid.
 *
 * @param fields all but the time
 * @param records the grid's rows, or its columns where time runs across
 * @param gaps the records that follow a blank line
 * @param notes what the user should hear if this table is read
 */
record Table(
        Grid grid,
        boolean across,
        boolean headed,
        String title,
        Field time,
        List<Field> fields,
        int[] records,
        BitSet gaps,
        Notes notes) {

    /** The same places in an edited grid. */
    Table on(Grid edited) {
        return new Table(edited, across, headed, title, time, fields, records, gaps, notes);
    }

    /** Some of its records, in ascending order. */
    Table only(int[] kept) {
        var after = new BitSet();
        for (int i = 1; i < kept.length; i++) {
            after.set(i, !gaps.get(kept[i - 1] + 1, kept[i] + 1).isEmpty());
        }
        int[] places = Arrays.stream(kept).map(record -> records[record]).toArray();
        return new Table(grid, across, headed, title, time, fields, places, after, notes);
    }

    int size() {
        return records.length;
    }

    String text(int record, Field field) {
        return across ? grid.cell(field.position(), records[record]) : grid.cell(records[record], field.position());
    }

    String place(int record, Field field) {
        int row = across ? field.position() : records[record];
        int column = across ? records[record] : field.position();
        String name = headed && !field.label().isEmpty() ? " (" + Notes.brief(field.label()) + ")" : "";
        return grid.place(row) + ", column " + (column + 1) + name;
    }

    InputException error(int record, Field field, String cause) {
        return new InputException(place(record, field) + ": " + cause);
    }

    int firstRow() {
        return across ? time.position() : records[0];
    }

    int lastRow() {
        return across
                ? Math.max(time.position(), fields.get(fields.size() - 1).position())
                : records[records.length - 1];
    }

    boolean holdsNumbers(Field field) {
        return IntStream.range(0, size()).anyMatch(record -> Numerals.isNumber(text(record, field)));
    }

    /** As {@link #holdsNumbers}, but a series that is off the scale throughout counts too. */
    boolean holdsValues(Field field) {
        return holdsNumbers(field)
                || IntStream.range(0, size()).anyMatch(record -> Numerals.isOffScale(text(record, field)));
    }

    boolean isEmpty(Field field) {
        return IntStream.range(0, size()).allMatch(record -> text(record, field).isEmpty());
    }

    /** The nearest short line of text above a row. */
    static String titleAbove(Grid grid, int row) {
        for (int above = row - 1; above >= Math.max(0, row - 4); above--) {
            List<String> cells = grid.filled(above);
            if (!cells.isEmpty() && !Headers.isHousekeeping(cells.get(0))) {
                boolean text = cells.size() <= 2 && cells.stream().noneMatch(Numerals::isNumber);
                return text ? Headers.tidy(String.join(" ", cells)) : "";
            }
        }
        return "";
    }
}
