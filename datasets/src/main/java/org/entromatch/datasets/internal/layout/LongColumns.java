package org.entromatch.datasets.internal.layout;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The two columns of a long table: one holds the values, and the other says what each measures.
 *
 * @param labels by record, what it measures; null if it measures nothing
 */
record LongColumns(Field value, IntFunction<@Nullable String> labels) {
    /** Takes them from the fields, if the table is long. The last argument reads a record's label in a field. */
    static Optional<LongColumns> of(
            Table table,
            Fields fields,
            List<String> observables,
            DoseColumns standard,
            Endpoints endpoints,
            BiFunction<Integer, Field, String> label) {
        if (fields.isLong(observables)) {
            Field kind = Objects.requireNonNull(fields.takeRole("observable", Headers.OBSERVABLE));
            Field value = Objects.requireNonNull(fields.takeRole("value", Headers.VALUE));
            return Optional.of(new LongColumns(
                    value,
                    record -> table.text(record, value).isEmpty()
                                    && table.text(record, kind).isEmpty()
                            ? null
                            : label.apply(record, kind)));
        }
        Optional<Field> named = (fields.isMapped("value") ? fields.peek("value") : standard.get(DoseColumns.Name.DV))
                .filter(value ->
                        endpoints.labels(value).stream().anyMatch(each -> fields.nearestName(each, observables) >= 0));
        named.ifPresent(fields::remove);
        return named.map(value -> new LongColumns(value, record -> {
            String kind = endpoints.label(record, value);
            return kind.isEmpty() ? null : kind;
        }));
    }
}
