package org.entromatch.network.internal;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Spelling;
import org.entromatch.common.internal.files.Csv;
import org.entromatch.datasets.internal.table.Grid;
import org.entromatch.datasets.internal.table.Grids;
import org.entromatch.datasets.internal.table.Numerals;

/** Reads a table of edges: a regulator, a target and perhaps whether the edge is present, with or without a header. */
public final class EdgeTable {
    private static final Set<String> REGULATOR = Set.of("regulator", "source", "from", "tf");
    private static final Set<String> TARGET = Set.of("target", "to");
    private static final Set<String> STATUS = Set.of("present", "status", "edge", "exists", "known", "value", "sign");
    private static final Set<String> NOTES = Set.of("note", "notes", "comment", "reference");
    private static final Set<String> PRESENT = Set.of("1", "+1", "-1", "+", "-", "true", "yes", "present");
    private static final Set<String> ABSENT = Set.of("0", "false", "no", "absent");

    /** The status is -1 where there is none. */
    private record Columns(int regulator, int target, int status, boolean headed) {}

    private final Grid grid;
    private final List<String> genes;

    private EdgeTable(Grid grid, List<String> genes) {
        this.grid = grid;
        this.genes = genes;
    }

    /**
     * True for an edge that is present, false for one that is absent.
     *
     * @param warnings hears of rows that were left out
     */
    public static Map<Edge, Boolean> read(Path file, List<String> genes, Consumer<String> warnings) {
        List<Grid> grids = Grids.read(file, null).stream()
                .filter(grid -> rows(grid).length > 0)
                .toList();
        if (grids.size() != 1) {
            throw new InputException(file
                    + (grids.isEmpty()
                            ? " lists no edge"
                            : " has several sheets. Keep the edges in a file of their own."));
        }
        return new EdgeTable(grids.get(0), genes).edges(warnings);
    }

    private static int[] rows(Grid grid) {
        return IntStream.range(0, grid.rows())
                .filter(row -> !grid.isBlank(row)
                        && !grid.isComment(row)
                        && !grid.cell(row, 0).matches("(?i)sep=.?"))
                .toArray();
    }

    private Map<Edge, Boolean> edges(Consumer<String> warnings) {
        int[] all = rows(grid);
        // Whatever stands above a header is a title.
        int top = Arrays.stream(all)
                .filter(row -> find(row, REGULATOR) >= 0 && find(row, TARGET) >= 0)
                .findFirst()
                .orElse(0);
        int[] rows = Arrays.stream(all).filter(row -> row >= top).toArray();
        Columns columns = columns(rows);
        Map<Edge, Boolean> edges = new LinkedHashMap<>();
        for (int row : Arrays.copyOfRange(rows, columns.headed ? 1 : 0, rows.length)) {
            Edge edge = new Edge(gene(row, columns.regulator), gene(row, columns.target));
            boolean present = columns.status < 0 || isPresent(row, columns.status);
            if (edge.regulator() == edge.target()) {
                if (present) {
                    warnings.accept(
                            grid.place(row) + " is left out: a gene's effect on itself is not told from its decay.");
                }
            } else if (Objects.equals(edges.put(edge, present), !present)) {
                throw new InputException(grid.place(row) + ": this edge is listed as both present and absent");
            }
        }
        if (edges.isEmpty()) {
            throw new InputException(grid.source() + " lists no edge between two genes");
        }
        return edges;
    }

    private Columns columns(int[] rows) {
        int first = rows[0];
        int regulator = find(first, REGULATOR);
        int target = find(first, TARGET);
        boolean named = regulator >= 0 && target >= 0;
        boolean headed = named
                || (grid.filled(first).size() > 1
                        && grid.filled(first).stream()
                                .noneMatch(cell -> genes.stream().anyMatch(text(cell)::equalsIgnoreCase)
                                        || PRESENT.contains(word(cell))
                                        || ABSENT.contains(word(cell))));
        int status = headed ? find(first, STATUS) : -1;
        if (status < 0) {
            int third = named ? Math.max(regulator, target) + 1 : 2;
            boolean used = Arrays.stream(rows).skip(headed ? 1 : 0).anyMatch(row -> !grid.cell(row, third)
                    .isBlank());
            status = used && !(headed && NOTES.contains(word(grid.cell(first, third)))) ? third : -1;
        }
        return new Columns(named ? regulator : 0, named ? target : 1, status, headed);
    }

    private int find(int row, Set<String> headers) {
        return IntStream.range(0, grid.width(row))
                .filter(column ->
                        headers.contains(word(grid.cell(row, column))) && !genes.contains(text(grid.cell(row, column))))
                .findFirst()
                .orElse(-1);
    }

    private int gene(int row, int column) {
        String name = text(grid.cell(row, column));
        if (name.isEmpty()) {
            throw new InputException(grid.place(row) + ": an edge needs a regulator and a target");
        }
        if (!genes.contains(name)) {
            throw new InputException(
                    grid.place(row) + ": the data have no gene '" + name + "'." + Spelling.suggestion(name, genes));
        }
        return genes.indexOf(name);
    }

    private boolean isPresent(int row, int column) {
        double number = Numerals.parse(grid.cell(row, column));
        if (number == 0 || Math.abs(number) == 1) {
            return number != 0;
        }
        String word = word(grid.cell(row, column));
        if (!PRESENT.contains(word) && !ABSENT.contains(word)) {
            throw new InputException(grid.place(row) + ", column " + (column + 1)
                    + ": write 1 for an edge that is present or 0 for one that is absent, not '"
                    + grid.cell(row, column) + "'");
        }
        return PRESENT.contains(word);
    }

    private static String text(String cell) {
        return Csv.unguarded(cell.strip());
    }

    private static String word(String cell) {
        return text(cell).toLowerCase(Locale.ROOT).replace('−', '-').replaceFirst("(?<=\\d)[.,]0+$", "");
    }
}
