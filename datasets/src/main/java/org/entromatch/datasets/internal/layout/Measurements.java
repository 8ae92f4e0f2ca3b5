package org.entromatch.datasets.internal.layout;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.entromatch.forward.internal.observation.Censoring;
import org.entromatch.forward.internal.observation.ObservationModel;
import org.entromatch.forward.internal.observation.WorkingScale;

/** The measured values of a table's records, each held against its observable's family. */
final class Measurements {
    private static final Pattern LIMIT =
            Pattern.compile("([<>]=?|[≤≥])\\h*+([^&]*[^&\\h])(?:\\h*&\\h*([<>]=|[≤≥])\\h*(.+))?");

    private final Table table;
    private final Schema schema;
    private final IntPredicate counts;
    private final CensoringColumns censoring;

    /** One observable's values by record, NaN where missing, with the kind of each censored one. */
    record Column(double[] values, Map<Integer, Censoring> limits) {
        static Column missing(int size) {
            double[] values = new double[size];
            Arrays.fill(values, Double.NaN);
            return new Column(values, new HashMap<>());
        }
    }

    /** The predicate says which records are measurements at all. */
    Measurements(Table table, Schema schema, IntPredicate counts, CensoringColumns censoring) {
        this.table = table;
        this.schema = schema;
        this.counts = counts;
        this.censoring = censoring;
    }

    Column read(Field field, String observable, NumberColumns numbers) {
        Column column = Column.missing(table.size());
        NumberColumns.Reader reader = numbers.new Reader(field);
        for (int record = 0; record < table.size(); record++) {
            read(record, field, observable, reader, column);
        }
        return column;
    }

    void read(int record, Field field, String observable, NumberColumns.Reader reader, Column into) {
        if (!counts.test(record)) {
            return;
        }
        String text = table.text(record, field);
        Censoring kind = Censoring.NONE;
        double value = Double.NaN;
        // Without a model nothing could score a limit, so it is left out like any value off the scale.
        if (schema.hasModel() && !text.isEmpty() && "<>≤≥".indexOf(text.charAt(0)) >= 0) {
            Matcher limit = LIMIT.matcher(text);
            value = limit.matches() ? reader.number(record, limit.group(2)) : Double.NaN;
            kind = Double.isFinite(value) ? written(limit, reader, record) : kind;
        }
        if (!kind.isLimit()) {
            value = reader.value(record);
        }
        into.values()[record] = value;
        if (Double.isNaN(value)) {
            return;
        }
        ObservationModel family = schema.family(observable);
        kind = censoring.of(record, kind);
        if (kind.isInterval() && kind.side() * (kind.farLimit() - value) <= 0) {
            throw table.error(
                    record, field, "no value lies in the range " + kind.text(value) + ". Correct its limits.");
        }
        if (kind.side() < 0 && kind.farLimit() <= 0 && family.scale() == WorkingScale.LOG) {
            kind = Censoring.of(kind.relation());
        }
        if (kind.isLimit()) {
            into.limits().put(record, kind);
        }
        String fault = fault(observable, value, kind);
        if (!fault.isEmpty()) {
            throw table.error(
                    record,
                    field,
                    observable + (family.isGaussian() ? " counts molecules without error" : " is " + family.name())
                            + ", so "
                            + fault.replace("%s", kind.isLimit() ? kind.text(value) : text)
                            + ". Write NA to leave it out, or observe it with normal error.");
        }
    }

    /** No limit at all if a second one is no number, or lies on the same side as the first. */
    private static Censoring written(Matcher limit, NumberColumns.Reader reader, int record) {
        Censoring near = Censoring.of(relation(limit.group(1)));
        if (limit.group(3) == null) {
            return near;
        }
        double far = reader.number(record, limit.group(4));
        return Double.isFinite(far) && Censoring.of(relation(limit.group(3))).side() != near.side()
                ? new Censoring(near.relation(), far)
                : Censoring.NONE;
    }

    private static Censoring.Relation relation(String sign) {
        return switch (sign) {
            case "<" -> Censoring.Relation.BELOW;
            case ">" -> Censoring.Relation.ABOVE;
            case "<=", "≤" -> Censoring.Relation.AT_MOST;
            default -> Censoring.Relation.AT_LEAST;
        };
    }

    private String fault(String observable, double value, Censoring kind) {
        if (schema.family(observable).scale() == WorkingScale.LOG && value <= 0) {
            return "its " + (kind.isLimit() ? "limits" : "values") + " must be positive, and this one is %s";
        }
        if (!schema.counts().contains(observable) || !schema.strict()) {
            return "";
        }
        if (!kind.isLimit()) {
            return value < 0 || value != Math.rint(value)
                    ? "its values are counts, which cannot be " + (value < 0 ? "negative" : "fractional") + " as %s is"
                    : "";
        }
        return kind.side() < 0 && !Censoring.of(kind.relation()).hides(0, value)
                ? "its values are counts, and none can be %s"
                : "";
    }

    /** The censored values of one record, by observable. */
    static Map<Integer, Censoring> limits(List<Column> columns, int record) {
        Map<Integer, Censoring> limits = Map.of();
        for (int i = 0; i < columns.size(); i++) {
            Censoring kind = columns.get(i).limits().get(record);
            if (kind != null) {
                limits = new HashMap<>(limits);
                limits.put(i, kind);
            }
        }
        return limits;
    }
}
