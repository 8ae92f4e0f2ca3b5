package org.entromatch.datasets.internal.groups;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.entromatch.common.Design;
import org.entromatch.common.InputException;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Observable;

/** A matrix whose cells must be told apart, since another matrix or an input goes with them. */
final class Layer extends GeneRows {
    /** By gene, with a line for each cell. */
    final Map<String, Group> genes = new LinkedHashMap<>();

    Layer(Path source, Network model, Observable measured) {
        super(source, model, measured);
    }

    @Override
    boolean matchesCells() {
        return true;
    }

    @Override
    Gene gene(String label) {
        IntStream.Builder entries = IntStream.builder();
        Map<String, Integer> values = new LinkedHashMap<>();
        return new Gene() {
            @Override
            public void put(int cell, String value) {
                entries.add(cell).add(values.computeIfAbsent(value, key -> values.size()));
            }

            @Override
            public void end() {
                List<String> fields = values.keySet().stream()
                        .map(value -> field(label, value))
                        .toList();
                String[] lines = new String[cells.size()];
                int[] pairs = entries.build().toArray();
                for (int at = 0; at < pairs.length; at += 2) {
                    if (lines[pairs[at]] != null) {
                        throw new InputException(
                                source + " has two entries for " + label + " in cell " + (pairs[at] + 1));
                    }
                    lines[pairs[at]] = fields.get(pairs[at + 1]);
                }
                Arrays.setAll(lines, cell -> lines[cell] == null ? "0" : lines[cell]);
                genes.put(label, Group.of(label, String.join("\n", lines), Design.SNAPSHOT, List.of()));
            }
        };
    }

    @Override
    void failed(String label, String reason) {
        genes.put(label, Group.failed(label, reason));
    }

    /** For each cell, its place in another file's list of cells: by name where both have names, and else by position. */
    int[] placesIn(List<String> others, Path file) {
        if (others.contains("") || cells.contains("") || others.equals(cells)) {
            if (others.size() != cells.size()) {
                throw new InputException(
                        source + " has " + cells.size() + " cells, but " + file + " has " + others.size()
                                + ". Without names on both sides, they must be the same cells in the same order.");
            }
            return IntStream.range(0, cells.size()).toArray();
        }
        Map<String, List<Integer>> places =
                IntStream.range(0, others.size()).boxed().collect(Collectors.groupingBy(others::get));
        return cells.stream()
                .mapToInt(cell -> {
                    List<Integer> found = places.getOrDefault(cell, List.of());
                    if (found.size() != 1) {
                        throw new InputException(source + " has the cell '" + cell + "', which " + file
                                + (found.isEmpty() ? " lacks" : " has more than once")
                                + ". Cells are matched by their names, and that file's first is '" + others.get(0)
                                + "'.");
                    }
                    return found.get(0);
                })
                .toArray();
    }
}
