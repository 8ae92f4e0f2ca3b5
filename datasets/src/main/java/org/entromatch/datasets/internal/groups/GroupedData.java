package org.entromatch.datasets.internal.groups;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.entromatch.common.Design;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.files.Csv;
import org.entromatch.datasets.internal.course.InputTable;
import org.entromatch.datasets.internal.course.PlainForm;
import org.entromatch.datasets.internal.layout.DataReader;
import org.entromatch.datasets.internal.layout.GroupedTable;
import org.entromatch.datasets.internal.layout.Hints;
import org.entromatch.datasets.internal.layout.Reading;
import org.entromatch.datasets.internal.table.Grids;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Observable;
import org.jspecify.annotations.Nullable;

/**
 * Groups, and what they all share, which is kept once.
 *
 * @param cellInputs for a matrix, what each line of a group's table lacks: the inputs of its cell; or empty
 * @param description what was read and what was passed over, in sentences
 */
public record GroupedData(
        List<Group> groups, List<String> cellInputs, List<InputTable> tables, List<String> description) {
    /** One group for each label of a column, in the order of the file. */
    public static GroupedData byColumn(Path file, String column, Network model, Hints hints) {
        List<Group> groups = new ArrayList<>();
        List<InputTable> tables = new ArrayList<>();
        GroupedTable.split(file, column, model, hints, (label, grid) -> {
            try {
                Reading reading = DataReader.read(grid, model, hints.ofOneTable());
                var plain = new StringBuilder();
                PlainForm.write(reading.courses(), plain);
                if (tables.isEmpty()) {
                    tables.addAll(reading.courses().tables());
                } else if (!InputTable.text(tables)
                        .equals(InputTable.text(reading.courses().tables()))) {
                    throw new InputException(
                            "its dates begin on another day than those of the first group, so one table of inputs cannot serve both. Write the times as numbers.");
                }
                groups.add(Group.of(label, plain, reading.courses().design(), reading.warnings()));
            } catch (InputException fault) {
                groups.add(Group.failed(label, String.valueOf(fault.getMessage())));
            }
        });
        return new GroupedData(groups, List.of(), tables, List.of());
    }

    /**
     * One snapshot for each gene, from a matrix for each observable.
     *
     * @param inputs a table with a row for each cell
     * @param time when the cells were measured; NaN for the start of a model that starts steady
     * @param featureType the rows to take from 10x's form; null for the genes
     */
    public static GroupedData ofMatrices(
            Map<String, Path> sources,
            @Nullable Path inputs,
            Network model,
            double time,
            @Nullable String featureType) {
        List<String> observed =
                model.observables().stream().map(Observable::name).toList();
        if (!Set.copyOf(observed).equals(sources.keySet())) {
            throw new InputException("`matrix(" + String.join(",", sources.keySet()) + ")` needs a model that observes "
                    + String.join(" and ", sources.keySet()) + " alone, and this one observes "
                    + (observed.isEmpty() ? "nothing" : String.join(", ", observed)) + ".");
        }
        if (Double.isNaN(time) && !model.steady()) {
            throw new InputException(
                    "a matrix has no times. Give the model 'start steady', or say when the cells were measured with `time()`.");
        }
        double when = Double.isNaN(time) ? model.startTime() : time;
        if (observed.size() == 1 && inputs == null) {
            var matrix = new CountMatrix(sources.values().iterator().next(), model, when);
            matrix.read(featureType);
            return new GroupedData(matrix.groups, List.of(), List.of(), matrix.description);
        }
        List<Layer> layers = model.observables().stream()
                .map(each -> new Layer(Objects.requireNonNull(sources.get(each.name())), model, each))
                .toList();
        layers.forEach(layer -> layer.read(featureType));
        List<String> lines = new ArrayList<>();
        if (inputs != null) {
            CellInputs table = CellInputs.read(inputs, model);
            lines.add(table.header());
            Arrays.stream(layers.get(0).placesIn(table.cells(), inputs))
                    .mapToObj(table.rows()::get)
                    .forEach(lines::add);
        }
        return new GroupedData(
                joined(layers, Numbers.exact(when)),
                lines,
                List.of(),
                layers.stream()
                        .flatMap(layer -> layer.description.stream())
                        .distinct()
                        .toList());
    }

    private static List<Group> joined(List<Layer> layers, String time) {
        Layer first = layers.get(0);
        layers.forEach(layer -> layer.placesIn(first.cells, first.source));
        List<int[]> places = layers.stream()
                .map(layer -> first.placesIn(layer.cells, layer.source))
                .toList();
        return layers.stream()
                .flatMap(layer -> layer.genes.keySet().stream())
                .distinct()
                .map(gene -> {
                    var plain = new StringBuilder();
                    new Csv(plain)
                            .row(
                                    "time",
                                    layers.stream()
                                            .map(layer -> layer.observable)
                                            .toList());
                    List<List<String>> columns = new ArrayList<>();
                    for (Layer layer : layers) {
                        Group own =
                                layer.genes.getOrDefault(gene, Group.failed(gene, layer.source + " has no such gene"));
                        if (!own.error().isEmpty()) {
                            return own;
                        }
                        columns.add(own.text().lines().toList());
                    }
                    for (int cell = 0; cell < first.cells.size(); cell++) {
                        plain.append(time);
                        for (int k = 0; k < columns.size(); k++) {
                            plain.append(',').append(columns.get(k).get(places.get(k)[cell]));
                        }
                        plain.append('\n');
                    }
                    return Group.of(gene, plain, Design.SNAPSHOT, List.of());
                })
                .toList();
    }

    /** Unpacks a group's data, or throws the reason that there are none. */
    public Reading read(Group group, Network model) {
        if (!group.error().isEmpty()) {
            throw new InputException(group.error());
        }
        Iterator<String> own = cellInputs.iterator();
        String text = cellInputs.isEmpty()
                ? group.text()
                : group.text().lines().map(line -> line + own.next()).collect(Collectors.joining("\n"));
        Reading reading = DataReader.read(Grids.ofCommas(text, "its data"), model, Hints.design(group.design()));
        return new Reading(reading.courses().withTables(tables), reading.description(), group.warnings());
    }

    /** A sentence on each input that the cells of a matrix leave at its default. */
    public List<String> defaultsOfAMatrix(Network model) {
        List<String> given =
                cellInputs.isEmpty() ? List.of() : List.of(cellInputs.get(0).split(",", -1));
        return model.inputs().stream()
                .filter(input -> input.isSettable() && !given.contains(input.name()))
                .map(input -> "The input " + input.name() + " stays at " + Numbers.exact(input.value())
                        + " in every cell. `inputs()` gives each its own.")
                .toList();
    }
}
