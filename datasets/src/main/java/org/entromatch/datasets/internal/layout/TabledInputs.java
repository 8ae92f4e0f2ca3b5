package org.entromatch.datasets.internal.layout;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.entromatch.common.Design;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.InputTable;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.network.Knots;
import org.entromatch.forward.internal.network.Network;

/** Reads a table of inputs at times of its own, and gives the rows of the data their values from it. */
final class TabledInputs {
    private final Path file;
    private final Schema schema;
    private final Notes own = new Notes();
    private final Reading table;

    /** By the index of an input, that of its column. */
    private final Map<Integer, Integer> columns = new TreeMap<>();

    TabledInputs(Path file, Schema schema, Hints hints) {
        this.file = file;
        this.schema = schema;
        if (!schema.hasModel()) {
            throw new InputException("`inputs()` needs a model, which says what its inputs are.");
        }
        table = DataReader.readInputs(file, hints.ofInputs(), own);
        List<String> headers = table.courses().observables();
        List<String> names = schema.given().stream()
                .filter(Network.Input::isSettable)
                .map(Network.Input::name)
                .toList();
        for (String name : names) {
            String wanted = hints.columns().getOrDefault(name, name);
            IntStream.concat(
                            IntStream.of(headers.indexOf(name), headers.indexOf(wanted))
                                    .filter(k -> k >= 0),
                            IntStream.range(0, headers.size())
                                    .filter(k -> !names.contains(headers.get(k))
                                            && Headers.squashed(Headers.withoutUnit(headers.get(k)))
                                                    .equals(Headers.squashed(Headers.withoutUnit(wanted)))))
                    .findFirst()
                    .ifPresent(k -> columns.put(schema.inputs().indexOf(name), k));
        }
        if (columns.isEmpty()) {
            throw new InputException(
                    file + " names no input of the model. Its columns are " + Notes.list(headers) + ", and "
                            + (names.isEmpty()
                                    ? "the model has no line such as 'input " + Notes.brief(headers.get(0)) + " = 0'."
                                    : "the model's inputs are " + Notes.list(names) + "."));
        }
        if (table.courses().design() != Design.TRACKED
                || table.courses().experiments().stream()
                        .anyMatch(each -> each.firstRows().length < each.times().length)) {
            throw new InputException(
                    file
                            + " has several rows for one time. An input has one value at a time; if the rows belong to different experiments, head their labels 'cell' or 'condition'.");
        }
        if (table.courses().isCensored()) {
            throw new InputException(file + " has a limit such as <1, but an input needs its value.");
        }
    }

    boolean gives(String input) {
        return columns.containsKey(schema.inputs().indexOf(input));
    }

    /** The set holds the names that the data have columns for. */
    TimeCourses addedTo(TimeCourses data, Set<String> supplied, Notes notes) {
        if (Double.isFinite(own.origin) && Double.isNaN(notes.origin)) {
            throw new InputException(
                    file
                            + " has dates, but the data have none that they could be counted from. Write the times of both alike.");
        }
        double shift = Double.isFinite(own.origin) ? (own.origin - notes.origin) / own.unit : 0;
        notes.warnings.addAll(table.warnings());
        List<InputTable> tables = columns.entrySet().stream()
                .map(each -> table(schema.inputs().get(each.getKey()), each.getValue(), shift))
                .toList();
        List<Experiment> filled = data.experiments().stream()
                .map(experiment -> {
                    double[][] inputs = experiment.inputs().clone();
                    tables.forEach(each -> inputs[schema.inputs().indexOf(each.input())] =
                            values(each, experiment, supplied.contains(each.input()), notes));
                    return experiment.withInputs(inputs);
                })
                .toList();
        notes.remarks.add(Notes.list(tables.stream().map(InputTable::input).toList()) + " from " + file.getFileName());
        IntStream.range(0, table.courses().observables().size())
                .filter(k -> !columns.containsValue(k))
                .forEach(k -> notes.leftOut.add(table.courses().observables().get(k)));
        return data.with(filled).withTables(tables);
    }

    private InputTable table(String input, int column, double shift) {
        List<InputTable.Part> parts = new ArrayList<>();
        for (Experiment series : table.courses().experiments()) {
            int[] rows = IntStream.range(0, series.times().length)
                    .filter(row -> !Double.isNaN(series.values()[column][row]))
                    .toArray();
            if (rows.length > 0) {
                parts.add(new InputTable.Part(
                        series.condition(),
                        series.cell(),
                        new Knots(
                                Arrays.stream(rows)
                                        .mapToDouble(row -> series.times()[row] + shift)
                                        .toArray(),
                                Arrays.stream(rows)
                                        .mapToDouble(row -> series.values()[column][row])
                                        .toArray())));
            }
        }
        return new InputTable(input, List.copyOf(parts));
    }

    private double[] values(InputTable courses, Experiment experiment, boolean inData, Notes notes) {
        int input = schema.inputs().indexOf(courses.input());
        int part = courses.partOf(experiment);
        String labels = (experiment.cell().isEmpty() ? "" : " for the cell " + Notes.quoted(experiment.cell()))
                + (experiment.condition().isEmpty() ? "" : " in the condition " + Notes.quoted(experiment.condition()));
        if (part < 0) {
            throw new InputException(
                    file + " gives no " + courses.input() + (labels.isEmpty() ? " for data without labels" : labels)
                            + ". Its labels must be those of the data, and snapshots have no cells.");
        }
        Knots knots = courses.parts().get(part).knots();
        boolean linear = schema.is(input, Network.Input.Kind.LINEAR);
        double[] values = Arrays.stream(experiment.times())
                .map(time -> knots.at(time, linear))
                .toArray();
        for (int row = 0; inData && row < values.length; row++) {
            if (Math.abs(values[row] - experiment.inputs()[input][row]) > 1e-9 * Math.abs(values[row])) {
                throw new InputException("both the data and " + file + " give " + courses.input()
                        + ", and they differ at time "
                        + Numbers.exact(experiment.times()[row]) + labels + ". Take the column out of one of them.");
            }
        }
        double last = knots.times()[knots.times().length - 1];
        if (knots.times()[0] > experiment.times()[0] || (linear && last < experiment.lastTime())) {
            notes.warnings.add(
                    file + " gives " + courses.input() + " only from time " + Numbers.rounded(knots.times()[0], 8)
                            + " to " + Numbers.rounded(last, 8) + ". Outside that it stays at the nearest value.");
        }
        return values;
    }
}
