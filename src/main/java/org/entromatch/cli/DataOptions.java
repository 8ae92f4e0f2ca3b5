package org.entromatch.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.entromatch.common.Design;
import org.entromatch.common.InputException;
import org.entromatch.datasets.Dataset;
import org.entromatch.datasets.ReadOptions;
import org.entromatch.forward.Model;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags that say how to read data files. */
final class DataOptions {
    @Spec(Spec.Target.SELF)
    private CommandSpec own = CommandSpec.create();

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
            paramLabel = "s|min|h|d|wk",
            description = "The unit that times such as 1:30:00, 600s or dates are converted to.")
    private @Nullable String timeUnit;

    @Option(
            names = "--time-format",
            paramLabel = "hm|ms|dmy|mdy",
            description = "The meaning of 1:30 or 01/02/2024, where the file leaves it open.")
    private @Nullable String timeFormat;

    @Option(
            names = "--time-runs",
            paramLabel = "down|across",
            description = "The way time runs, where the file leaves it open.")
    private @Nullable String timeRuns;

    @Option(
            names = "--decimal",
            paramLabel = "point|comma",
            description = "The decimal mark, where the file leaves it open.")
    private @Nullable String decimal;

    @Option(
            names = "--inputs",
            paramLabel = "FILE",
            description = "A table of inputs at times of its own; or beside --matrix, with a row for each cell.")
    private @Nullable Path inputs;

    @Nullable
    Path inputs() {
        return inputs;
    }

    /** Reads the files and says what was understood. Without a model, every series is an observable. */
    Dataset load(List<Path> files, @Nullable Model model, Screen screen) {
        Dataset data = Dataset.read(files, model, options());
        screen.describe(data.description(), data.warnings());
        return data;
    }

    ReadOptions options() {
        var options = new ReadOptions();
        columns.forEach(options::column);
        Optional.ofNullable(design).ifPresent(options::likelihood);
        Optional.ofNullable(wide).ifPresent(options::wide);
        Optional.ofNullable(table).ifPresent(options::table);
        Optional.ofNullable(sheet).ifPresent(options::sheet);
        Optional.ofNullable(timeUnit).ifPresent(options::timeUnit);
        Optional.ofNullable(timeFormat).ifPresent(options::timeFormat);
        Optional.ofNullable(timeRuns).ifPresent(options::timeRuns);
        Optional.ofNullable(decimal).ifPresent(options::decimal);
        Optional.ofNullable(inputs).ifPresent(options::inputs);
        return options;
    }

    /** For data that are read in another way, but may have inputs. */
    void requireNone(String flag) {
        for (OptionSpec option : own.options()) {
            if (!option.originalStringValues().isEmpty()
                    && !option.longestName().equals("--inputs")) {
                throw new InputException(option.longestName() + " does not apply with " + flag + ".");
            }
        }
    }
}
