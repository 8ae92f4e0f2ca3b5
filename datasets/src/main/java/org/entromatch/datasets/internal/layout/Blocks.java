package org.entromatch.datasets.internal.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.entromatch.datasets.internal.table.Numerals;
import org.jspecify.annotations.Nullable;

/**
 * Finds the cells of a table that has no column called cell: by a column of labels, or by blocks between blank lines.
 */
final class Blocks {
    private Blocks() {}

    static List<Row> labelled(List<Row> rows, Table table, Fields fields, Notes notes) {
        List<Row> byColumn = byColumn(rows, table, fields, notes);
        if (byColumn != null) {
            return byColumn;
        }
        if (table.gaps().nextSetBit(1) < 0) {
            warnOfDisorder(rows, table, notes);
            return rows;
        }
        BitSet used = new BitSet();
        double[] times = new double[table.size()];
        for (Row row : rows) {
            used.set(row.record());
            times[row.record()] = row.time();
        }
        String[] cells = cells(table, used, times);
        List<Row> labelled = relabel(rows, row -> cells[row.record()]);
        if (rows.isEmpty() || labelled.get(0).cell().isEmpty() || !measureEachTimeOnce(labelled)) {
            return rows;
        }
        notes.remarks.add("each block between blank lines is a cell");
        return labelled;
    }

    /** A column such as {@code well} or {@code cell_number} counts only if its labels behave like those of tracks. */
    private static @Nullable List<Row> byColumn(List<Row> rows, Table table, Fields fields, Notes notes) {
        List<Field> columns = fields.meaning(Headers.PERHAPS_CELL).stream()
                .filter(field -> !table.isEmpty(field))
                .toList();
        if (columns.isEmpty() || rows.isEmpty()) {
            return null;
        }
        List<Row> labelled = relabel(rows, row -> columns.stream()
                .map(field -> table.text(row.record(), field))
                .collect(Collectors.joining("/")));
        Collection<List<Row>> cells = Grouping.byLabels(labelled);
        long times = rows.stream().mapToDouble(Row::time).distinct().count();
        double timesPerCell = cells.stream()
                .mapToLong(cell -> Grouping.byTime(cell).count())
                .average()
                .orElse(0);
        String names = Notes.list(columns.stream().map(Field::label).toList());
        if (timesPerCell <= 1) {
            // Each has its own time, yet no two rows are of one cell.
            table.notes().rowsAreCells = rows.size() > 2
                    && cells.size() == rows.size()
                    && columns.stream()
                            .anyMatch(field -> !Headers.squashed(field.label()).equals("id"));
            return null;
        }
        boolean counter = columns.stream().allMatch(field -> Headers.means(Headers.CELL_NUMBER, field.label()));
        if (!measureEachTimeOnce(labelled)
                || labelled.stream().anyMatch(row -> row.cell().isEmpty())
                || (counter && (timesPerCell < Math.min(3, 0.75 * times) || countsAfresh(labelled)))) {
            notes.remarks.add(names + " does not seem to follow cells (`column(cell=HEADER)` says that it does)");
            return null;
        }
        columns.forEach(fields::remove);
        notes.remarks.add("cells are told apart by " + names);
        if (counter) {
            notes.warnings.add(
                    "equal " + names + " is taken for the same cell. If the numbering starts afresh at each time,"
                            + " use `likelihood(snapshot)`.");
        }
        return labelled;
    }

    /** One track is written in order of time. Rows in another order are more likely of many cells. */
    private static void warnOfDisorder(List<Row> rows, Table table, Notes notes) {
        long falls = IntStream.range(1, rows.size())
                .filter(i -> rows.get(i).time() < rows.get(i - 1).time())
                .count();
        boolean oneTrack = rows.stream().allMatch(row -> row.condition().isEmpty())
                && rows.stream().mapToDouble(Row::time).distinct().count() == rows.size();
        if (falls > 0 && falls < rows.size() - 1 && rows.size() > 8 && oneTrack && !table.notes().rowsAreCells) {
            notes.warnings.add(
                    table.grid().source()
                            + " has no column of cells and no time twice, so it is read as one tracked cell, although its times are out of order. If the rows are of different cells, add a column 'cell', or use `likelihood(snapshot)`.");
        }
    }

    /** Numbers the records of each run of equal times. */
    static String[] placesWithinTimes(double[] times) {
        String[] places = new String[times.length];
        int place = 0;
        for (int record = 0; record < times.length; record++) {
            place = record > 0 && times[record] == times[record - 1] ? place + 1 : 1;
            places[record] = String.valueOf(place);
        }
        return places;
    }

    /** Samples of unequal size that are each numbered without a hole are not tracks, which break off anywhere. */
    private static boolean countsAfresh(List<Row> rows) {
        var samples = rows.stream()
                .collect(Collectors.groupingBy(
                        row -> List.of(row.condition(), row.time()),
                        Collectors.summarizingDouble(row -> Numerals.parse(row.cell()))))
                .values();
        return samples.stream()
                        .allMatch(labels ->
                                labels.getMin() <= 1 && labels.getMax() - labels.getMin() + 1 == labels.getCount())
                && samples.stream().map(labels -> labels.getCount()).distinct().count() > 2;
    }

    /** Numbers the blocks in which time starts again. All labels are empty if there is just one. */
    static String[] cells(Table table, BitSet used, double[] times) {
        List<int[]> blocks = new ArrayList<>();
        for (int from = 0; from < table.size(); ) {
            int next = table.gaps().nextSetBit(from + 1);
            int to = next < 0 ? table.size() : next;
            blocks.add(IntStream.range(from, to).filter(used::get).toArray());
            from = to;
        }
        blocks.removeIf(block -> block.length == 0);
        String[] cells = new String[table.size()];
        int count = 0;
        double latest = Double.POSITIVE_INFINITY;
        boolean ordered = true;
        for (int[] block : blocks) {
            var span = Arrays.stream(block).mapToDouble(record -> times[record]).summaryStatistics();
            count += span.getMin() <= latest ? 1 : 0;
            latest = span.getMax();
            ordered &= IntStream.range(1, block.length).allMatch(i -> times[block[i]] >= times[block[i - 1]]);
            String label = String.valueOf(count);
            Arrays.stream(block).forEach(record -> cells[record] = label);
        }
        boolean doubleSpaced = blocks.size() == used.cardinality();
        boolean shuffled = !ordered
                && used.stream().mapToDouble(record -> times[record]).distinct().count() == used.cardinality();
        if (count < 2 || doubleSpaced || shuffled) {
            Arrays.fill(cells, "");
        }
        return cells;
    }

    private static List<Row> relabel(List<Row> rows, Function<Row, String> cell) {
        Map<String, String> labels = new HashMap<>();
        return rows.stream()
                .map(row -> row.labelled(labels.computeIfAbsent(cell.apply(row), Function.identity()), row.condition()))
                .toList();
    }

    private static boolean measureEachTimeOnce(List<Row> rows) {
        return Grouping.byLabels(rows).stream()
                .allMatch(cell -> Grouping.byTime(cell).allMatch(Blocks::measureOnce));
    }

    /** Whether no observable has a value in two of the rows. */
    static boolean measureOnce(List<Row> rows) {
        return rows.size() == 1
                || IntStream.range(0, rows.get(0).values().length)
                        .allMatch(i -> rows.stream()
                                        .filter(row -> !Double.isNaN(row.values()[i]))
                                        .count()
                                <= 1);
    }
}
