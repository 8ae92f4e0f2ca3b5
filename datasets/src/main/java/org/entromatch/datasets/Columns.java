package org.entromatch.datasets;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.datasets.internal.layout.DataReader;
import org.entromatch.datasets.internal.table.Grid;
import org.entromatch.forward.Model;
import org.jspecify.annotations.Nullable;

/**
 * A table in memory, which is read as a file with the same headers would be.
 *
 * <pre>{@code
 * Dataset data = new Columns().with("time", times).with("mrna", counts).read(model, new ReadOptions());
 * }</pre>
 */
public final class Columns {
    private final Map<String, List<String>> columns = new LinkedHashMap<>();

    /** Without any column yet. */
    public Columns() {}

    /** Adds a column of numbers. NaN is a missing value. */
    public Columns with(String header, double... values) {
        return with(
                header,
                Arrays.stream(values)
                        .mapToObj(value -> Double.isNaN(value) ? "NA" : Numbers.exact(value))
                        .toList());
    }

    /** Adds a column of text, such as the labels of cells or conditions. */
    public Columns with(String header, List<String> labels) {
        int rows = columns.values().stream().findFirst().orElse(labels).size();
        if (labels.size() != rows) {
            throw new InputException(
                    "the column '" + header + "' has " + labels.size() + " values, and those before it " + rows);
        }
        if (columns.putIfAbsent(header, List.copyOf(labels)) != null) {
            throw new InputException("there are two columns called '" + header + "'");
        }
        return this;
    }

    /** As {@link Dataset#read(List, Model, ReadOptions)}. In messages, the header is row 1. */
    public Dataset read(@Nullable Model model, ReadOptions options) {
        Stream<List<String>> rows = IntStream.range(
                        0,
                        columns.values().stream().findFirst().orElse(List.of()).size())
                .mapToObj(row ->
                        columns.values().stream().map(column -> column.get(row)).toList());
        Grid grid = Grid.of("the table", Stream.concat(Stream.of(List.copyOf(columns.keySet())), rows));
        return Dataset.of(DataReader.read(grid, model == null ? null : model.network(), options.hints()));
    }
}
