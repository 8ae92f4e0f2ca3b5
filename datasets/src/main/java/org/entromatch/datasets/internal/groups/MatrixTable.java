package org.entromatch.datasets.internal.groups;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.datasets.internal.table.Numerals;
import org.jspecify.annotations.Nullable;

/** Reads a table with a row for each gene, and tells its columns of cells from those of labels and annotations. */
final class MatrixTable {
    private static final Pattern GENE =
            Pattern.compile("(?i)(gene|feature)s?|.*(gene|entrez|feature).?(id|name|symbol)s?|symbol|name|id");
    private static final Pattern ANNOTATION =
            Pattern.compile("(?i)chr(om(osome)?)?|start|end|strand|length|description");

    /** What pandas calls an index that has become a column. It may hold the genes, or only row numbers. */
    private static final Pattern FORMER_INDEX = Pattern.compile("index|level_0|Unnamed: 0");

    /** So many rows say which columns hold numbers, so that one bad value does not decide it. */
    private static final int FIRST_ROWS = 20;

    private final GeneRows genes;
    private final List<Map.Entry<String, List<String>>> firstRows = new ArrayList<>();
    private List<String> header = List.of();

    /** The columns that hold cells; null until the first rows have shown which they are. */
    private int @Nullable [] columns;

    private int labelColumn;
    private int width;

    private MatrixTable(GeneRows genes) {
        this.genes = genes;
    }

    static void read(Path file, GeneRows genes) {
        var table = new MatrixTable(genes);
        TextRows.read(file, (line, cells) -> table.take(file + ", line " + line, cells));
        table.addFirstRows();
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

    /** Cells may be numbered, where they have no names. */
    private boolean isHeader(List<String> cells) {
        String first = cells.get(0);
        List<String> rest = cells.subList(1, cells.size()).stream()
                .filter(cell -> !Numerals.isMissing(cell))
                .toList();
        if (first.startsWith("#") || (!rest.isEmpty() && rest.stream().noneMatch(Numerals::isNumber))) {
            return true;
        }
        boolean headsLabels = GENE.matcher(first).matches();
        boolean cellsAreNamed = header.stream().skip(1).anyMatch(cell -> !cell.isEmpty());
        if (rest.isEmpty()) {
            // A title, unless it stands where a gene without any value would.
            return !cellsAreNamed || headsLabels || cells.size() < header.size();
        }
        boolean numbered = rest.size() > 2
                && IntStream.range(1, rest.size())
                        .allMatch(i -> Numerals.parse(rest.get(i)) == Numerals.parse(rest.get(0)) + i);
        // What went before may have been a title or a comment.
        boolean headerWent = cellsAreNamed && (header.size() == cells.size() || header.size() == cells.size() - 1);
        return headsLabels
                || (!headerWent && (first.isEmpty() || numbered || !Numerals.isNumber(rest.get(rest.size() - 1))));
    }

    private void addFirstRows() {
        if (columns != null || firstRows.isEmpty()) {
            return;
        }
        width = firstRows.get(0).getValue().size();
        if (header.size() == width - 1) {
            // R writes no header above its row names.
            header = Stream.concat(Stream.of(""), header.stream()).toList();
        }
        labelColumn = labelColumn();
        int[] found = IntStream.range(1, width).filter(this::holdsCells).toArray();
        String others = IntStream.range(1, width)
                .filter(column -> column != labelColumn && !holdsCells(column))
                .mapToObj(column -> name(column).isEmpty() ? String.valueOf(column + 1) : "'" + name(column) + "'")
                .collect(Collectors.joining(", "));
        genes.describe("Matrix: " + found.length + (found.length == 1 ? " cell." : " cells.")
                + (others.isEmpty() ? "" : " These columns are passed over: " + others + "."));
        firstRows.forEach(row -> addRow(row.getKey(), row.getValue(), found));
        columns = found;
    }

    /** The first, unless that holds the row numbers of pandas or R and the genes are named beside them. */
    private int labelColumn() {
        if (width < 2 || !name(0).isEmpty() || !firstValues(0).allMatch(label -> label.matches("\\d+"))) {
            return 0;
        }
        return IntStream.range(1, width)
                .filter(column -> GENE.matcher(name(column)).matches())
                .findFirst()
                .orElse(holdsNumbers(1) || ANNOTATION.matcher(name(1)).matches() ? 0 : 1);
    }

    private boolean holdsCells(int column) {
        return holdsNumbers(column)
                && Stream.of(GENE, ANNOTATION, FORMER_INDEX)
                        .noneMatch(other -> other.matcher(name(column)).matches());
    }

    private boolean holdsNumbers(int column) {
        return 2 * firstValues(column).filter(Numerals::isNumber).count()
                >= firstValues(column).count();
    }

    private Stream<String> firstValues(int column) {
        return firstRows.stream()
                .map(Map.Entry::getValue)
                .filter(row -> row.size() == width)
                .map(row -> row.get(column))
                .filter(value -> !Numerals.isMissing(value));
    }

    private String name(int column) {
        return header.size() == width ? header.get(column) : "";
    }

    private void addRow(String place, List<String> cells, int[] counted) {
        String label = cells.get(labelColumn < cells.size() ? labelColumn : 0);
        if (cells.size() != width) {
            genes.fail(label, place + " has " + cells.size() + " cells, but the first gene has " + width);
            return;
        }
        Map<String, Integer> cellsByValue = new HashMap<>();
        for (int column : counted) {
            cellsByValue.merge(cells.get(column), 1, Integer::sum);
        }
        genes.add(label, cellsByValue);
    }
}
