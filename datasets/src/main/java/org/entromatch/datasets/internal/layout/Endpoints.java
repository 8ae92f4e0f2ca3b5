package org.entromatch.datasets.internal.layout;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.entromatch.common.internal.Numbers;
import org.entromatch.datasets.internal.layout.DoseColumns.Name;

/** Keeps the measurements of a table of doses apart: those of different kinds, and those of different subjects. */
final class Endpoints {
    private final Table table;
    private final Schema schema;
    private final DoseColumns columns;
    private final DoseTable doses;

    Endpoints(Table table, Schema schema, DoseColumns columns, DoseTable doses) {
        this.table = table;
        this.schema = schema;
        this.columns = columns;
        this.doses = doses;
    }

    /** The column that says what a row measures. Without a DVID, the compartment does. */
    Optional<Field> kinds() {
        return columns.get(Name.DVID).or(() -> columns.get(Name.CMT)
                .filter(field -> columns.input(Name.DVID).isEmpty()));
    }

    /** The labels of the rows that are measurements and have a value in a field. */
    List<String> labels(Field value) {
        return kinds().stream()
                .flatMap(kind -> IntStream.range(0, table.size())
                        .filter(record -> doses.isMeasurement(record)
                                && !columns.label(record, value).isEmpty())
                        .mapToObj(record -> columns.label(record, kind)))
                .filter(label -> !label.isEmpty())
                .distinct()
                .toList();
    }

    /** What a record measures; empty if it is no measurement, or has neither a label nor a value. */
    String label(int record, Field value) {
        Field kind = kinds().orElseThrow();
        String label = doses.isMeasurement(record) ? columns.label(record, kind) : "";
        if (label.isEmpty()
                && doses.isMeasurement(record)
                && !columns.label(record, value).isEmpty()) {
            throw table.error(record, kind, "this is missing, so nothing says what the row measures. Fill it in.");
        }
        return label;
    }

    /** Refuses an observable's own column if it holds several kinds of measurement. */
    void requireOneKind(Field value, String observable) {
        List<String> labels = labels(value);
        if (labels.size() > 1) {
            Field kind = kinds().orElseThrow();
            int record = IntStream.range(0, table.size())
                    .filter(each -> doses.isMeasurement(each)
                            && columns.label(each, kind).equals(labels.get(1)))
                    .findFirst()
                    .orElseThrow();
            throw table.error(
                    record,
                    kind,
                    kind.label() + " parts the values under " + value.label() + " into kinds (" + Notes.list(labels)
                            + "), which would all count as " + observable
                            + ". Give the model an observable for each, named as its label or matched to it with `column(NAME=LABEL)`. If they are one kind, remove the column.");
        }
    }

    /** Refuses a subject in whom an observable runs backwards in time, as it does where two share a label. */
    void requireOrder(List<Row> rows, Field subject) {
        if (!columns.isDoseTable() || Headers.means(Headers.CELL, subject.label())) {
            return;
        }
        Map<List<Object>, Row> latest = new HashMap<>();
        for (Row row : rows) {
            for (int i = 0; i < schema.observables().size(); i++) {
                Row before =
                        Double.isNaN(row.values()[i]) ? null : latest.put(List.of(row.cell(), row.condition(), i), row);
                if (before != null && before.time() > row.time()) {
                    throw table.error(
                            row.record(),
                            subject,
                            "the subject " + Notes.quoted(row.cell()) + " is measured at " + Numbers.exact(row.time())
                                    + ", after " + Numbers.exact(before.time())
                                    + ". If these are two subjects, give each an ID of its own, or name the column that tells them apart with `column(condition=HEADER)`. If they are one, sort the table by subject and time.");
                }
            }
        }
    }
}
