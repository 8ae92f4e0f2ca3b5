package org.entromatch.datasets.internal.groups;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.datasets.internal.table.Numerals;
import org.entromatch.forward.internal.network.Network;

/**
 * A table of inputs with a row for each cell of a matrix.
 *
 * @param cells their names, which are empty where the table has none
 * @param rows by cell, the fields of the inputs, each after a comma
 */
record CellInputs(String header, List<String> cells, List<String> rows) {
    static CellInputs read(Path file, Network model) {
        List<Map.Entry<Long, List<String>>> lines = new ArrayList<>();
        TextRows.read(file, (line, cells) -> {
            if (!cells.stream().allMatch(String::isEmpty)
                    && !(cells.get(0).startsWith("#") && !Numerals.isMissing(cells.get(0)))) {
                lines.add(Map.entry(line, cells));
            }
        });
        List<String> names = model.inputs().stream()
                .filter(Network.Input::isSettable)
                .map(Network.Input::name)
                .toList();
        int titles = IntStream.range(0, lines.size())
                .filter(line -> lines.get(line).getValue().stream()
                        .anyMatch(text -> names.stream().anyMatch(text::equalsIgnoreCase)))
                .findFirst()
                .orElse(0);
        lines.subList(0, titles).clear();
        if (lines.size() < 2) {
            throw new InputException(file + " needs a header that names inputs, and then a row for each cell.");
        }
        List<String> header = new ArrayList<>(lines.remove(0).getValue());
        int width = lines.get(0).getValue().size();
        if (header.size() == width - 1) {
            // R writes no header above its row names.
            header.add(0, "");
        }
        header.replaceAll(text -> names.contains(text)
                ? text
                : names.stream().filter(text::equalsIgnoreCase).findFirst().orElse(text));
        List<String> given = names.stream().filter(header::contains).toList();
        if (given.isEmpty()) {
            throw new InputException(file + " names no input of the model, whose inputs are: "
                    + (names.isEmpty() ? "none" : String.join(", ", names)) + ".");
        }
        for (String name : given) {
            if (header.indexOf(name) != header.lastIndexOf(name)) {
                throw new InputException(file + " has two columns headed " + name + ".");
            }
        }
        int label = IntStream.range(0, Math.min(width, header.size()))
                .filter(column -> !names.contains(header.get(column))
                        && (header.get(column).matches("(?i)(cell|barcode)s?(.?(id|name|barcode))?")
                                || (column == 0
                                        && !Numerals.isNumber(
                                                lines.get(0).getValue().get(0)))))
                .findFirst()
                .orElse(-1);
        List<String> rows = lines.stream()
                .map(line -> fields(file + ", line " + line.getKey(), line.getValue(), header, given))
                .toList();
        return new CellInputs(
                "," + String.join(",", given),
                lines.stream()
                        .map(line -> label < 0 ? "" : line.getValue().get(label))
                        .toList(),
                rows);
    }

    private static String fields(String place, List<String> cells, List<String> header, List<String> given) {
        if (cells.size() != header.size()) {
            throw new InputException(place + " has " + cells.size() + " cells, but the header has " + header.size());
        }
        return given.stream()
                .map(name -> {
                    String text = cells.get(header.indexOf(name));
                    if (!Double.isFinite(Numerals.parse(text))) {
                        throw new InputException(place + ": " + name + " is '" + text
                                + "', but each cell needs a number, written with a decimal point.");
                    }
                    return "," + Numbers.exact(Numerals.parse(text));
                })
                .collect(Collectors.joining());
    }
}
