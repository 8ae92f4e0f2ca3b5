package org.entromatch.datasets.internal.groups;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.datasets.internal.table.Numerals;
import org.jspecify.annotations.Nullable;

/** Reads a table with a row for each gene, and tells its columns of cells from those of labels and annotations. */
final class MatrixTable {
    private static final Pattern GENE =
            Pattern.compile("(?i)(gene|feature)s?|.*(gene|entrez|feature).?(id|name|symbol)s?|symbol|name|id");
    private static final Pattern ANNOTATION =
            Pattern.compile("(?i)chr(om(osome)?)?|start|end|strand|length|description|total|sum|mean");

    /** A spreadsheet's total, or a tally of HTSeq such as __no_feature. */
    private static final Pattern SUMMARY = Pattern.compile("(?i)(grand )?totals?|sum|__\\w+");

    /** What pandas calls an index that has become a column. It may hold the genes, or only row numbers. */
    private static final Pattern FORMER_INDEX = Pattern.compile("index|level_0|Unnamed: 0");

    /** A spreadsheet's marks, such as #N/A, stand for labels that it has lost. */
    private static final Pattern COMMENT = Pattern.compile("#(?!N/A$|[A-Z/0]+[!?]$)");

    /** So many rows say which columns hold numbers, so that one bad value does not decide it. */
    private static final int FIRST_ROWS = 20;

    private final Path file;
    private final GeneRows genes;
    private final List<Map.Entry<String, List<String>>> firstRows = new ArrayList<>();
    private List<String> header = List.of();

    /** The columns that hold cells; null until the first rows have shown which they are. */
    private int @Nullable [] columns;

    private int labelColumn;
    private int width;

    private MatrixTable(Path file, GeneRows genes) {
        this.file = file;
        this.genes = genes;
    }

    static void read(Path file, GeneRows genes) {
        var table = new MatrixTable(file, genes);
        TextRows.read(file, (line, cells) -> table.take(file + ", line " + line, cells));
        table.addFirstRows();
    }

    private void take(String place, List<String> cells) {
        boolean begun = columns != null || !firstRows.isEmpty();
        boolean isComment = COMMENT.matcher(cells.isEmpty() ? "" : cells.get(0)).lookingAt();
        if (cells.stream().allMatch(String::isEmpty) || (isComment && (begun || namesCells()))) {
            return;
        }
        if (columns != null) {
            addRow(place, cells, columns);
        } else if (!begun && (isComment || isHeader(cells))) {
            // A row of units or of groups may follow the row of names.
            header = isSure() && header.size() == cells.size() ? header : cells;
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
        boolean followsNames = header.stream().skip(1).anyMatch(cell -> !cell.isEmpty())
                && (header.size() == cells.size() || (namesCells() && header.size() == cells.size() - 1));
        if (rest.isEmpty()) {
            // A title, unless it stands where a gene without any value would.
            return !followsNames || GENE.matcher(first).matches();
        }
        if (rest.stream().noneMatch(Numerals::isNumber)) {
            return true;
        }
        if (followsNames) {
            return !isSure() && GENE.matcher(first).matches();
        }
        boolean numbered = rest.size() > 2
                && IntStream.range(1, rest.size())
                        .allMatch(i -> Numerals.parse(rest.get(i)) == Numerals.parse(rest.get(0)) + i);
        return numbered
                || first.isEmpty()
                || GENE.matcher(first).matches()
                || !Numerals.isNumber(rest.get(rest.size() - 1));
    }

    /** Whether the line that is taken for the header is more than a title or a comment. */
    private boolean namesCells() {
        return header.stream().skip(1).anyMatch(cell -> !cell.isEmpty())
                && !COMMENT.matcher(header.get(0)).lookingAt();
    }

    /** Whether it also heads the labels as only a header does, with a blank or a word such as "gene". */
    private boolean isSure() {
        return namesCells()
                && header.stream().skip(1).noneMatch(String::isEmpty)
                && (header.get(0).isEmpty() || GENE.matcher(header.get(0)).matches());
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
        genes.cells = Arrays.stream(found).mapToObj(this::name).toList();
        firstRows.forEach(row -> addRow(row.getKey(), row.getValue(), found));
        columns = found;
    }

    /** The first, unless that holds the row numbers of pandas or R and the genes are named beside them. */
    private int labelColumn() {
        if (width < 2 || !holdsNumbers(0) || GENE.matcher(name(0)).matches()) {
            return 0;
        }
        OptionalInt named = IntStream.range(1, width)
                .filter(column -> GENE.matcher(name(column)).matches())
                .findFirst();
        if (name(0).isEmpty() || FORMER_INDEX.matcher(name(0)).matches()) {
            boolean numbersRows = firstValues(0).allMatch(label -> label.matches("\\d+"));
            boolean textFollows =
                    !holdsNumbers(1) && !ANNOTATION.matcher(name(1)).matches();
            return numbersRows ? named.orElse(textFollows ? 1 : 0) : 0;
        }
        if (named.isPresent()) {
            throw new InputException(file + ": the first column, '" + name(0) + "', could hold a cell or labels. Put '"
                    + name(named.getAsInt()) + "' first, or head the first column 'id'.");
        }
        return 0;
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
        if (SUMMARY.matcher(label).matches()) {
            genes.describe("The row '" + label + "' is no gene, and is passed over.");
            return;
        }
        if (cells.size() != width) {
            genes.fail(label, place + " has " + cells.size() + " cells, but the first gene has " + width);
            return;
        }
        GeneRows.Gene gene = genes.begin(label);
        IntStream.range(0, counted.length).forEach(cell -> gene.put(cell, cells.get(counted[cell])));
        gene.end();
    }
}
