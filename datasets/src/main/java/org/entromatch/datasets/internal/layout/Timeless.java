package org.entromatch.datasets.internal.layout;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.internal.Numbers;
import org.entromatch.datasets.internal.table.Grid;
import org.entromatch.datasets.internal.table.Numerals;

/** Reads a table without times as one snapshot, at the start of a model that starts steady. */
final class Timeless {
    private Timeless() {}

    /** The tables that were found, unless they have no time or only the row numbers that pandas and R write. */
    static List<Table> orElse(List<Table> found, List<Grid> grids, Hints hints, Schema schema) {
        if (!schema.steady()
                || hints.columns().containsKey("time")
                || hints.timeRuns() != null
                || !found.stream().allMatch(Timeless::isOnlyNumbered)) {
            return found;
        }
        List<Table> tables = grids.stream()
                .flatMap(grid -> find(grid, hints, schema).stream())
                .toList();
        for (Table table : tables) {
            table.notes().timeless = true;
            table.notes().remarks.add("there is no time, so the rows are one snapshot at the start");
        }
        return tables.isEmpty() ? found : tables;
    }

    private static boolean isOnlyNumbered(Table table) {
        return table.headed()
                && !table.across()
                && table.time().label().isEmpty()
                && UnnamedTimes.counts(IntStream.range(0, table.size())
                        .mapToObj(record -> table.text(record, table.time()))
                        .toList());
    }

    private static List<Table> find(Grid grid, Hints hints, Schema schema) {
        Predicate<String> wanted = cell -> schema.observables().stream().anyMatch(name -> Stream.of("", ".mean")
                .anyMatch(
                        suffix -> Fields.distance(hints.columns().getOrDefault(name, name) + suffix, Headers.tidy(cell))
                                != Headers.NOT_TIME));
        int header = firstRow(grid, wanted);
        if (header < 0) {
            header = firstRow(grid, Numerals::isNumber) - 1;
        }
        if (header < 0 || grid.filled(header).stream().anyMatch(cell -> Headers.timeRank(cell) <= Headers.PLAIN_TIME)) {
            return List.of();
        }
        return TableFinder.find(grid.withColumn(header, "time", Numbers.exact(schema.start())), hints, schema.names());
    }

    private static int firstRow(Grid grid, Predicate<String> cell) {
        return IntStream.range(0, grid.rows())
                .filter(row -> grid.filled(row).stream().anyMatch(cell))
                .findFirst()
                .orElse(-1);
    }
}
