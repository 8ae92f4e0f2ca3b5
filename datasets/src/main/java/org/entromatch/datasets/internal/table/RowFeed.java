package org.entromatch.datasets.internal.table;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Fills a grid one row behind, so that a header which is off by one cell can be lined up with the row under it. */
final class RowFeed {
    private final Grid grid;
    private @Nullable List<String> held;
    private int heldLine;
    private boolean heldQuoted;

    RowFeed(Grid grid) {
        this.grid = grid;
    }

    /** Takes the next row. It is {@code quoted} if its first cell was. */
    void add(int line, List<String> cells, boolean quoted) {
        if (held != null) {
            boolean comment = !heldQuoted
                    && !held.isEmpty()
                    && Grid.opensComment(held.get(0).strip());
            if (comment
                    && held.size() == cells.size() + 1
                    && held.get(0).strip().length() == 1
                    && cells.size() > 1) {
                grid.addRow(heldLine, held.subList(1, held.size()), true);
            } else if (heldLine == 1
                    && heldQuoted
                    && quoted
                    && cells.size() == held.size() + 1
                    && cells.get(0).equals("1")) {
                // R names its rows, in quotes, but not their column.
                grid.addRow(
                        heldLine, Stream.concat(Stream.of(""), held.stream()).toList(), false);
            } else {
                grid.addRow(heldLine, held, comment);
            }
        }
        held = cells;
        heldLine = line;
        heldQuoted = quoted;
    }

    Grid finish() {
        add(0, List.of(), false);
        return grid;
    }
}
