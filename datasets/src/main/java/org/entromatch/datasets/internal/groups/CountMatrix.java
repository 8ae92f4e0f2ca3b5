package org.entromatch.datasets.internal.groups;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.entromatch.common.Design;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.files.Csv;
import org.entromatch.datasets.internal.table.Numerals;
import org.entromatch.forward.internal.network.Network;

/** One matrix whose cells are all measured alike. Only how many have each value is kept, so the result does not depend on their order. */
final class CountMatrix extends GeneRows {
    final List<Group> groups = new ArrayList<>();

    private final String time;

    CountMatrix(Path source, Network model, double time) {
        super(source, model, model.observables().get(0));
        this.time = Numbers.exact(time);
    }

    @Override
    boolean matchesCells() {
        return false;
    }

    @Override
    Gene gene(String label) {
        Map<String, Integer> cellsByValue = new HashMap<>();
        return new Gene() {
            @Override
            public void put(int cell, String value) {
                cellsByValue.merge(value, 1, Integer::sum);
            }

            @Override
            public void end() {
                int zeros = cells.size()
                        - cellsByValue.values().stream()
                                .mapToInt(count -> count)
                                .sum();
                if (zeros < 0) {
                    throw overfull(label);
                }
                cellsByValue.merge("0", zeros, Integer::sum);
                add(label, cellsByValue);
            }
        };
    }

    private void add(String label, Map<String, Integer> cellsByValue) {
        List<String> values = cellsByValue.keySet().stream()
                .filter(value -> !Numerals.isMissing(value) && cellsByValue.getOrDefault(value, 0) > 0)
                .sorted(Comparator.<String>comparingDouble(Numerals::parse).thenComparing(Comparator.naturalOrder()))
                .toList();
        if (values.isEmpty()) {
            failed(label, "it holds no measured value");
            return;
        }
        var plain = new StringBuilder();
        new Csv(plain).row("time", observable);
        values.forEach(value ->
                plain.append((time + "," + field(label, value) + "\n").repeat(cellsByValue.getOrDefault(value, 0))));
        groups.add(Group.of(label, plain, Design.SNAPSHOT, List.of()));
    }

    @Override
    void failed(String label, String reason) {
        groups.add(Group.failed(label, reason));
    }
}
