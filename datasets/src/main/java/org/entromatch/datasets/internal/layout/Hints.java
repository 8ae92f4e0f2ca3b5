package org.entromatch.datasets.internal.layout;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.entromatch.common.Design;
import org.entromatch.datasets.internal.table.TimeText;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about the files. Null leaves a matter to the reader.
 *
 * @param columns headers by the name they stand for
 * @param table a table's number, from 1, or {@link #ALL_TABLES}
 * @param inputs a table of inputs at times of their own
 */
public record Hints(
        Map<String, String> columns,
        @Nullable String wide,
        @Nullable Integer table,
        @Nullable String sheet,
        TimeText.@Nullable Unit timeUnit,
        @Nullable TimeFormat timeFormat,
        @Nullable Direction timeRuns,
        @Nullable Decimal decimal,
        @Nullable Design design,
        @Nullable Path inputs) {
    public static final int ALL_TABLES = 0;
    public static final Hints NONE = design(null);

    public static Hints design(@Nullable Design design) {
        return new Hints(Map.of(), null, null, null, null, null, null, null, design, null);
    }

    /** For a table that has been chosen already. */
    public Hints ofOneTable() {
        return new Hints(columns, wide, null, null, timeUnit, timeFormat, timeRuns, decimal, design, inputs);
    }

    Hints under(Design chosen) {
        return new Hints(columns, wide, table, sheet, timeUnit, timeFormat, timeRuns, decimal, chosen, inputs);
    }

    /** For the table of inputs, whose times are written as those of the data are. */
    Hints ofInputs() {
        return new Hints(Map.of(), null, null, null, timeUnit, timeFormat, null, decimal, null, null);
    }

    /** The same, with the time under this header. */
    Hints withTime(String header) {
        Map<String, String> named = new HashMap<>(columns);
        named.put("time", header);
        return new Hints(named, wide, table, sheet, timeUnit, timeFormat, timeRuns, decimal, design, inputs);
    }

    /** The name of an option that is set, if any is. */
    public Optional<String> firstGiven() {
        List<String> names = List.of(
                "column",
                "wide",
                "table",
                "sheet",
                "timeUnit",
                "timeFormat",
                "timeRuns",
                "decimal",
                "likelihood",
                "inputs");
        List<@Nullable Object> values = Arrays.asList(
                columns.isEmpty() ? null : columns,
                wide,
                table,
                sheet,
                timeUnit,
                timeFormat,
                timeRuns,
                decimal,
                design,
                inputs);
        return IntStream.range(0, names.size())
                .filter(i -> values.get(i) != null)
                .mapToObj(names::get)
                .findFirst();
    }

    /** The meaning of {@code 1:30} or of {@code 01/02/2024}. */
    public enum TimeFormat {
        HM,
        MS,
        DMY,
        MDY
    }

    /** The way that time runs in a table. */
    public enum Direction {
        DOWN,
        ACROSS
    }

    /** The decimal mark. */
    public enum Decimal {
        POINT,
        COMMA
    }
}
