package org.entromatch.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.entromatch.common.Design;
import org.entromatch.common.InputException;
import org.entromatch.datasets.Dataset;
import org.entromatch.datasets.internal.layout.DataReader;
import org.entromatch.datasets.internal.layout.Hints;
import org.entromatch.datasets.internal.table.TimeText;
import org.entromatch.forward.Model;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how to read data files. */
final class DataOptions {
    @Option(
            names = "--likelihood",
            paramLabel = "DESIGN",
            description = "One of ${COMPLETION-CANDIDATES} (default: as the data suggest).")
    private @Nullable Design design;

    @Option(
            names = "--column",
            paramLabel = "NAME=HEADER",
            description = "The column that holds time, cell, condition, an observable or an input.")
    private Map<String, String> columns = new LinkedHashMap<>();

    @Option(
            names = "--wide",
            paramLabel = "NAME",
            description = "Every series in the table is one cell measuring NAME.")
    private @Nullable String wide;

    @Option(
            names = "--table",
            paramLabel = "K",
            description = "The Kth table of a file that holds several, or all as conditions.")
    private @Nullable String table;

    @Option(names = "--sheet", paramLabel = "NAME", description = "The sheet of a workbook.")
    private @Nullable String sheet;

    @Option(
            names = "--time-unit",
            paramLabel = "s|min|h|d",
            description = "The unit that times such as 1:30:00, 600s or dates are converted to.")
    private @Nullable String timeUnit;

    @Option(
            names = "--time-format",
            paramLabel = "hm|ms|dmy|mdy",
            description = "The meaning of 1:30 or 01/02/2024, where the file leaves it open.")
    private Hints.@Nullable TimeFormat timeFormat;

    @Option(
            names = "--time-runs",
            paramLabel = "down|across",
            description = "The way time runs, where the file leaves it open.")
    private Hints.@Nullable Direction timeRuns;

    @Option(
            names = "--decimal",
            paramLabel = "point|comma",
            description = "The decimal mark, where the file leaves it open.")
    private Hints.@Nullable Decimal decimal;

    /** Reads the files and says what was understood. Without a model, every series is an observable. */
    Dataset load(List<Path> files, @Nullable Model model, PrintWriter err) {
        Hints hints = new Hints(columns, wide, tableNumber(), sheet, unit(), timeFormat, timeRuns, decimal, design);
        Dataset data = Dataset.of(DataReader.read(files, model == null ? null : model.network(), hints));
        data.description().forEach(err::println);
        data.warnings().forEach(warning -> err.println("warning: " + warning));
        return data;
    }

    private @Nullable Integer tableNumber() {
        if (table == null) {
            return null;
        }
        if (table.equalsIgnoreCase("all")) {
            return Hints.ALL_TABLES;
        }
        if (!table.matches("[1-9]\\d{0,8}")) {
            throw new InputException("--table takes a number from 1, or all, not '" + table + "'");
        }
        return Integer.valueOf(table);
    }

    private TimeText.@Nullable Unit unit() {
        TimeText.Unit unit = timeUnit == null ? null : TimeText.Unit.named(timeUnit);
        if (timeUnit != null && unit == null) {
            throw new InputException("--time-unit takes s, min, h or d, not '" + timeUnit + "'");
        }
        return unit;
    }
}
