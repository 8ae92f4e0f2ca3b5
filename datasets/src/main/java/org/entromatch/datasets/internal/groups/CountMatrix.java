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

/** Gathers the rows of a matrix of genes by cells into groups. Each is one snapshot of one observable. */
public final class CountMatrix {
    private static final Pattern ANNOTATION = Pattern.compile(
            "(?i)chr(om(osome)?)?|start|end|strand|length|.*(gene|entrez).?(id|name|symbol)|symbol|description");

    private final String observable;
    private final String time;
    private final List<Group> groups = new ArrayList<>();
    private final Set<String> labels = new HashSet<>();
    private List<String> header = List.of();
    private int firstCell = -1;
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
        }
        if (matrix.groups.isEmpty()) {
            throw new InputException(
                    source
                            + " has no row with a label and then numbers. A matrix has a row for each gene and a column for each cell.");
        }
        return matrix.groups;
    }

    private void take(String place, List<String> cells) {
        if (cells.stream().allMatch(String::isEmpty) || (firstCell < 0 && isHeader(cells))) {
            header = firstCell < 0 && !cells.stream().allMatch(String::isEmpty) ? cells : header;
            return;
        }
        if (firstCell < 0) {
            width = cells.size();
            firstCell = 1;
            while (firstCell < width
                    && (!(Numerals.isNumber(cells.get(firstCell)) || Numerals.isMissing(cells.get(firstCell)))
                            || (header.size() == width
                                    && ANNOTATION.matcher(header.get(firstCell)).matches()))) {
                firstCell++;
            }
        }
        if (cells.size() != width) {
            groups.add(Group.failed(
                    unique(cells.get(0)), place + " has " + cells.size() + " cells, but the first gene has " + width));
            return;
        }
        Map<String, Integer> counts = new HashMap<>();
        cells.subList(firstCell, width).forEach(value -> counts.merge(value, 1, Integer::sum));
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
                || rest.isEmpty()
                || !Numerals.isNumber(rest.get(rest.size() - 1))
                || (header.size() < 2 && (cells.get(0).isEmpty() || numbered));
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
