package org.entromatch.export.internal.run;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.entromatch.export.internal.figure.Curves;

/** Turns lists of records into what panels take. */
final class Rows {
    private Rows() {}

    static <T> double[] numbers(List<T> rows, ToDoubleFunction<T> field) {
        return Curves.of(rows.size(), i -> field.applyAsDouble(rows.get(i)));
    }

    /** Groups in the order in which they first appear. */
    static <T> List<List<T>> grouped(List<T> rows, Function<T, Object> key) {
        Map<Object, List<T>> groups = new LinkedHashMap<>();
        rows.forEach(row -> groups.computeIfAbsent(key.apply(row), first -> new ArrayList<>())
                .add(row));
        return List.copyOf(groups.values());
    }

    /** For a caption: empty if all are shown. */
    static String selection(int shown, int total, String things) {
        return shown < total ? " " + shown + " of " + total + " " + things + " are shown." : "";
    }
}
