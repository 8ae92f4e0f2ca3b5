package org.entromatch.datasets.internal.course;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.entromatch.common.internal.files.Csv;
import org.entromatch.forward.internal.network.Knots;

/** What a table of its own gives one input. */
public record InputTable(String input, List<Part> parts) {
    /** The course under some labels. One that is empty holds for all. */
    public record Part(String condition, String cell, Knots knots) {}

    /** The position of an experiment's course, or -1. Inputs that differ may have added to the name of its condition. */
    public int partOf(Experiment experiment) {
        ToIntFunction<Predicate<String>> find = condition -> IntStream.range(0, parts.size())
                .filter(k -> (parts.get(k).cell.isEmpty() || parts.get(k).cell.equals(experiment.cell()))
                        && condition.test(parts.get(k).condition))
                .findFirst()
                .orElse(-1);
        int exact = find.applyAsInt(own -> own.isEmpty() || own.equals(experiment.condition()));
        return exact >= 0
                ? exact
                : find.applyAsInt(own -> experiment.condition().matches(Pattern.quote(own) + " \\S+=.*"));
    }

    /** All of them as one plain CSV. */
    public static String text(List<InputTable> tables) {
        Map<List<String>, SortedMap<Double, Object[]>> rows = new LinkedHashMap<>();
        for (int i = 0; i < tables.size(); i++) {
            for (Part part : tables.get(i).parts) {
                for (int k = 0; k < part.knots.times().length; k++) {
                    rows.computeIfAbsent(List.of(part.condition, part.cell), key -> new TreeMap<>())
                                    .computeIfAbsent(part.knots.times()[k], key -> Collections.nCopies(
                                                    tables.size(), (Object) "NA")
                                            .toArray())[i] =
                            part.knots.values()[k];
                }
            }
        }
        int[] used = IntStream.range(0, 2)
                .filter(label ->
                        rows.keySet().stream().anyMatch(key -> !key.get(label).isEmpty()))
                .toArray();
        Function<List<String>, List<String>> labels =
                both -> Arrays.stream(used).mapToObj(both::get).toList();
        var text = new StringBuilder();
        var csv = new Csv(text);
        csv.row(
                labels.apply(List.of("condition", "cell")),
                "time",
                tables.stream().map(InputTable::input).toList());
        rows.forEach((key, byTime) ->
                byTime.forEach((time, values) -> csv.row(labels.apply(key), time, Arrays.asList(values))));
        return text.toString();
    }
}
