package org.entromatch.datasets.internal.groups;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.entromatch.common.Design;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.files.Csv;
import org.entromatch.datasets.internal.table.Numerals;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Observable;
import org.jspecify.annotations.Nullable;

/** Gathers the rows of a matrix of genes by cells into groups. Each is one snapshot of one observable. */
public final class CountMatrix {
    private static final Pattern ANNOTATION = Pattern.compile(
            "(?i)chr(om(osome)?)?|start|end|strand|length|.*(gene|entrez).?(id|name|symbol)|symbol|description");

    /** So many rows say which columns hold numbers, so that one bad value does not decide it. */
    private static final int FIRST_ROWS = 20;

    private final String observable;
    private final String time;
    private final List<Group> groups = new ArrayList<>();
    private final Set<String> labels = new HashSet<>();
    private List<String> header = List.of();
    private final List<Map.Entry<String, List<String>>> firstRows = new ArrayList<>();

    /** The columns that hold cells; null until the first rows have shown which they are. */
    private int @Nullable [] columns;

    private int width;

    private CountMatrix(String observable, double time) {
        this.observable = observable;
        this.time = Numbers.exact(time);
    }

    /**
     * Reads a table, or a folder in 10x's Matrix Market form.
     *
     * @param time when the cells were measured; NaN for the start of a model that starts steady
     */
    public static List<Group> read(Path source, Network model, String observable, double time) {
        List<String> observed =
                model.observables().stream().map(Observable::name).toList();
        if (!observed.equals(List.of(observable))) {
            throw new InputException("`matrix(" + observable + ")` needs a model that observes " + observable
                    + " alone, and this one observes " + (observed.isEmpty() ? "nothing" : String.join(", ", observed))
                    + ".");
        }
        if (Double.isNaN(time) && !model.steady()) {
            throw new InputException(
                    "a matrix has no times. Give the model 'start steady', or say when the cells were measured with `time()`.");
        }
        var matrix = new CountMatrix(observable, Double.isNaN(time) ? model.startTime() : time);
        if (Files.isDirectory(source) || source.toString().matches(".*\\.mtx(\\.gz)?")) {
            MatrixMarket.read(source, matrix::add);
        } else {
            TextRows.read(source, (line, cells) -> matrix.take(source + ", line " + line, cells));
            matrix.addFirstRows();
        }
        if (matrix.groups.isEmpty()) {
            throw new InputException(
                    source
                            + " has no row with a label and then numbers. A matrix has a row for each gene and a column for each cell.");
        }
        return matrix.groups;
    }

    private void take(String place, List<String> cells) {
        if (cells.stream().allMatch(String::isEmpty)) {
            return;
        }
        if (columns != null) {
            addRow(place, cells, columns);
        } else if (firstRows.isEmpty() && isHeader(cells)) {
            header = cells;
        } else {
            firstRows.add(Map.entry(place, List.copyOf(cells)));
            if (firstRows.size() == FIRST_ROWS) {
                addFirstRows();
            }
        }
    }

    private void addFirstRows() {
        if (columns == null && !firstRows.isEmpty()) {
            width = firstRows.get(0).getValue().size();
            int[] found = IntStream.range(1, width).filter(this::holdsCells).toArray();
            firstRows.forEach(row -> addRow(row.getKey(), row.getValue(), found));
            columns = found;
        }
    }

    private boolean holdsCells(int column) {
        List<String> values = firstRows.stream()
                .map(Map.Entry::getValue)
                .filter(row -> row.size() == width && !Numerals.isMissing(row.get(column)))
                .map(row -> row.get(column))
                .toList();
        return 2 * values.stream().filter(Numerals::isNumber).count() >= values.size()
                && !(header.size() == width
                        && ANNOTATION.matcher(header.get(column)).matches());
    }

    private void addRow(String place, List<String> cells, int[] counted) {
        if (cells.size() != width) {
            groups.add(Group.failed(
                    unique(cells.get(0)), place + " has " + cells.size() + " cells, but the first gene has " + width));
            return;
        }
        Map<String, Integer> counts = new HashMap<>();
        for (int column : counted) {
            counts.merge(cells.get(column), 1, Integer::sum);
        }
        add(cells.get(0), counts);
    }

    /** Cells may be numbered, where they have no names. */
    private boolean isHeader(List<String> cells) {
        List<String> rest = cells.subList(1, cells.size()).stream()
                .filter(cell -> !Numerals.isMissing(cell))
                .toList();
        boolean numbered = rest.size() > 2
                && IntStream.range(1, rest.size())
                        .allMatch(i -> Numerals.parse(rest.get(i)) == Numerals.parse(rest.get(0)) + i);
        return cells.get(0).startsWith("#")
                || rest.stream().noneMatch(Numerals::isNumber)
                || (header.size() < 2
                        && (cells.get(0).isEmpty() || numbered || !Numerals.isNumber(rest.get(rest.size() - 1))));
    }

    /** The cells are put in order of value, so that the result does not depend on theirs. */
    private void add(String label, Map<String, Integer> counts) {
        var plain = new StringBuilder();
        new Csv(plain).row("time", observable);
        counts.keySet().stream()
                .filter(value -> !Numerals.isMissing(value))
                .sorted(Comparator.<String>comparingDouble(Numerals::parse).thenComparing(Comparator.naturalOrder()))
                .forEach(value -> plain.append(
                        (time + ",\"" + value.replace("\"", "\"\"") + "\"\n").repeat(counts.getOrDefault(value, 0))));
        groups.add(
                counts.keySet().stream().allMatch(Numerals::isMissing)
                        ? Group.failed(unique(label), "it holds no measured value")
                        : Group.of(unique(label), plain, Design.SNAPSHOT, List.of()));
    }

    private String unique(String label) {
        String name = label.isEmpty() ? "row " + (groups.size() + 1) : label;
        String unique = name;
        for (int copy = 2; !labels.add(unique); copy++) {
            unique = name + " #" + copy;
        }
        return unique;
    }
}
