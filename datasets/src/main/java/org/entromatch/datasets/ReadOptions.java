package org.entromatch.datasets;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.entromatch.common.Design;
import org.entromatch.common.InputException;
import org.entromatch.common.Wording;
import org.entromatch.datasets.internal.layout.Hints;
import org.entromatch.datasets.internal.table.TimeText;
import org.jspecify.annotations.Nullable;

/** What a reader cannot tell from a table itself. Whatever is not set is left to the reader. */
public final class ReadOptions {
    private final Map<String, String> columns = new LinkedHashMap<>();
    private @Nullable Design design;
    private @Nullable String wide;
    private @Nullable String sheet;
    private @Nullable Path inputs;
    private @Nullable Integer table;
    private TimeText.@Nullable Unit timeUnit;
    private Hints.@Nullable TimeFormat timeFormat;
    private Hints.@Nullable Direction timeRuns;
    private Hints.@Nullable Decimal decimal;

    /** Leaves everything to the reader. */
    public ReadOptions() {}

    /** How the rows relate to cells. */
    public ReadOptions likelihood(Design choice) {
        design = choice;
        return this;
    }

    /** The header of the column that holds {@code time}, {@code cell}, {@code condition}, an observable or an input. */
    public ReadOptions column(String name, String header) {
        columns.put(name, header);
        return this;
    }

    /** Every series in the table is one cell that measures this observable. */
    public ReadOptions wide(String observable) {
        wide = observable;
        return this;
    }

    /** A table of inputs, such as covariates, at times of its own. It may have {@code cell} or {@code condition}. */
    public ReadOptions inputs(Path file) {
        inputs = file;
        return this;
    }

    public ReadOptions sheet(String name) {
        sheet = name;
        return this;
    }

    /** One of a file's tables by its number, from 1; or {@code all}, which reads them as conditions. */
    public ReadOptions table(String choice) {
        if (!choice.matches("(?i)all|[1-9]\\d{0,8}")) {
            throw new InputException("`table()` takes a number from 1, or all, not '" + choice + "'");
        }
        table = choice.equalsIgnoreCase("all") ? Hints.ALL_TABLES : Integer.parseInt(choice);
        return this;
    }

    /** The unit that clock times and dates are converted to: {@code s}, {@code min}, {@code h}, {@code d} or {@code wk}. */
    public ReadOptions timeUnit(String unit) {
        timeUnit = TimeText.Unit.named(unit);
        if (timeUnit == null) {
            throw new InputException("`timeUnit()` takes s, min, h, d or wk, not '" + unit + "'");
        }
        return this;
    }

    /** The meaning of 1:30 ({@code hm} or {@code ms}), or of 01/02/2024 ({@code dmy} or {@code mdy}). */
    public ReadOptions timeFormat(String format) {
        timeFormat = choice("timeFormat", Hints.TimeFormat.values(), format);
        return this;
    }

    /** The way that time runs: {@code down} or {@code across}. */
    public ReadOptions timeRuns(String direction) {
        timeRuns = choice("timeRuns", Hints.Direction.values(), direction);
        return this;
    }

    /** The decimal mark: {@code point} or {@code comma}. */
    public ReadOptions decimal(String mark) {
        decimal = choice("decimal", Hints.Decimal.values(), mark);
        return this;
    }

    /**
     * For the other modules; the result's type is not part of the API.
     *
     * @hidden
     */
    public Hints hints() {
        return new Hints(
                new LinkedHashMap<>(columns),
                wide,
                table,
                sheet,
                timeUnit,
                timeFormat,
                timeRuns,
                decimal,
                design,
                inputs);
    }

    private static <T extends Enum<T>> T choice(String option, T[] choices, String word) {
        List<String> names = Arrays.stream(choices)
                .map(each -> each.name().toLowerCase(Locale.ROOT))
                .toList();
        int index = names.indexOf(word.toLowerCase(Locale.ROOT));
        if (index < 0) {
            throw new InputException(
                    Wording.mention(option, "") + " takes " + String.join(" or ", names) + ", not '" + word + "'");
        }
        return choices[index];
    }
}
