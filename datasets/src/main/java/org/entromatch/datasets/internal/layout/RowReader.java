package org.entromatch.datasets.internal.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.files.Csv;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.table.Numerals;
import org.jspecify.annotations.Nullable;

/** Turns one table into rows in the model's terms, whether it is plain, wide, long or summarised. */
final class RowReader {
    private final Table table;
    private final Schema schema;
    private final Hints hints;
    private final Notes notes;
    private final Fields fields;
    private final NumberColumns numbers;
    private final Set<String> supplied = new HashSet<>();
    private final double[][] inputs;
    private final @Nullable Field condition;
    private final Map<String, String> labels = new HashMap<>();

    RowReader(Table table, Schema schema, Hints hints, Notes notes) {
        this.table = table;
        this.schema = schema;
        this.hints = hints;
        this.notes = notes;
        fields = new Fields(table, hints, schema.names(), notes);
        numbers = new NumberColumns(table, hints, notes);
        inputs = new double[schema.inputs().size()][];
        Field chosen = fields.isMapped("condition") ? fields.takeRole("condition", Headers.CONDITION) : null;
        for (int i = 0; i < inputs.length; i++) {
            String name = schema.inputs().get(i);
            Field field = inputField(name, chosen);
            inputs[i] = field == null ? filled(table.size(), Double.NaN) : numbers.read(field);
            if (field != null) {
                supplied.add(name);
            }
        }
        condition = chosen != null ? chosen : fields.takeRole("condition", Headers.CONDITION);
    }

    /** An input's column may be the one that the user chose for the conditions. */
    private @Nullable Field inputField(String name, @Nullable Field conditions) {
        Field field = fields.take(name);
        if (field != null || headerLine(name) >= 0) {
            return field;
        }
        if (conditions != null && fields.answersTo(conditions, name) && table.holdsNumbers(conditions)) {
            return conditions;
        }
        if (fields.isMapped(name)) {
            throw fields.missing(name);
        }
        return null;
    }

    /** The observables and inputs that the table had, once it is read. */
    Set<String> supplied() {
        return supplied;
    }

    InputException missing(String observable) {
        return fields.missing(observable);
    }

    List<Row> read() {
        String wide = hints.wide();
        List<Row> rows = wide != null ? wide(wide) : narrow();
        numbers.report();
        fields.free().stream()
                .filter(field -> !table.isEmpty(field) && (!table.across() || table.holdsNumbers(field)))
                .forEach(field -> notes.leftOut.add(
                        field.label().isEmpty() ? "column " + (field.position() + 1) : field.label()));
        return rows;
    }

    private List<Row> wide(String name) {
        if (fields.meaning(Headers.CELL).size()
                                + fields.meaning(Headers.PERHAPS_CELL).size()
                        == 1
                && !table.across()) {
            throw new InputException(
                    table.grid().source() + " has a column of cells, so its other columns are not cells. Use `column("
                            + name + "=HEADER)` in place of `wide()`.");
        }
        int observable = schema.observables().indexOf(name);
        List<Field> series = fields.series();
        List<double[]> columns =
                series.stream().map(field -> measured(field, name)).toList();
        BitSet used = used(columns);
        double[] times = times(used);
        String[] blocks = Blocks.cells(table, used, times);
        Set<String> taken = new HashSet<>();
        List<Row> rows = new ArrayList<>();
        int conditionLine = headerLine("condition");
        for (int k = 0; k < series.size(); k++) {
            Field field = series.get(k);
            String label = field.label().isEmpty() || !taken.add(field.label())
                    ? (field.label() + " #" + (field.position() + 1)).strip()
                    : field.label();
            double[] constants = headerInputs(field);
            for (int record = used.nextSetBit(0); record >= 0; record = used.nextSetBit(record + 1)) {
                double[] given = inputsAt(record, constants);
                if (!Double.isNaN(columns.get(k)[record])
                        || hasAny(inputsAt(record, filled(inputs.length, Double.NaN)))) {
                    double[] values = filled(schema.observables().size(), Double.NaN);
                    values[observable] = columns.get(k)[record];
                    String cell = blocks[record].isEmpty() ? label : shared(label + "/" + blocks[record]);
                    String group = conditionLine < 0
                            ? label(record, condition)
                            : field.names().get(conditionLine);
                    rows.add(new Row(cell, group, times[record], values, given, null, record));
                }
            }
            fields.remove(field);
        }
        supplied.addAll(schema.observables());
        notes.remarks.add("each " + (table.across() ? "row" : "column") + " is a cell");
        return rows;
    }

    /** The header line of a wide table that gives this name a value for each series, or -1. */
    private int headerLine(String name) {
        List<String> corner = hints.wide() == null ? List.of() : table.time().names();
        return IntStream.range(0, corner.size())
                .filter(line -> Fields.distance(fields.header(name), corner.get(line)) != Headers.NOT_TIME)
                .findFirst()
                .orElse(-1);
    }

    private double[] headerInputs(Field field) {
        double[] constants = filled(inputs.length, Double.NaN);
        for (int i = 0; i < constants.length; i++) {
            String name = schema.inputs().get(i);
            int line = headerLine(name);
            if (line >= 0) {
                String text = field.names().get(line);
                constants[i] = Numerals.parse(text);
                if (!Double.isFinite(constants[i]) || (text.contains(",") && Numerals.isAmbiguous(text))) {
                    throw table.error(0, field, "its " + name + ", " + Notes.quoted(text) + ", is not a plain number");
                }
                supplied.add(name);
            }
        }
        return constants;
    }

    private List<Row> narrow() {
        List<String> names = schema.observables();
        if (names.stream().anyMatch(name -> MomentColumns.summarise(fields, name, names.size() == 1))) {
            MomentColumns moments = new MomentColumns(table, fields, numbers, schema, notes);
            supplied.addAll(names);
            return rows(moments.means(), null, moments);
        }
        Field cell = fields.takeRole("cell", Headers.CELL);
        if (fields.isLong(names)) {
            Field replicate = cell == null
                    ? fields.meaning(Headers.REPLICATE).stream().findFirst().orElse(null)
                    : null;
            List<Row> rows = rows(longColumns(), cell, null);
            return LongRows.joined(
                    rows, row -> replicate == null ? "" : table.text(row.record(), replicate), table, notes);
        }
        List<Field> free =
                fields.free().stream().filter(field -> !table.isEmpty(field)).toList();
        boolean inOrder =
                !table.headed() && free.size() == names.size() && names.stream().noneMatch(fields::isMapped);
        if (inOrder && !free.stream().map(Field::label).toList().equals(names)) {
            notes.warnings.add(
                    table.grid().source() + " has no header, so its columns are taken as time, " + Notes.list(names));
        }
        double[][] columns = new double[names.size()][];
        for (int i = 0; i < columns.length; i++) {
            Field field = inOrder ? free.get(i) : fields.take(names.get(i));
            columns[i] = field == null ? filled(table.size(), Double.NaN) : measured(field, names.get(i));
            if (field != null) {
                fields.remove(field);
                supplied.add(names.get(i));
            }
        }
        return rows(columns, cell, null);
    }

    /** A long table's one column of values, spread over the observables that its rows name. */
    private double[][] longColumns() {
        Field kind = Objects.requireNonNull(fields.takeRole("observable", Headers.OBSERVABLE));
        Field value = Objects.requireNonNull(fields.takeRole("value", Headers.VALUE));
        List<String> names = schema.observables();
        double[][] columns = new double[names.size()][];
        Arrays.setAll(columns, i -> filled(table.size(), Double.NaN));
        NumberColumns.Reader reader = numbers.new Reader(value);
        List<String> all =
                Stream.concat(names.stream(), schema.inputs().stream()).toList();
        Map<String, Integer> indexes = new HashMap<>();
        for (int record = 0; record < table.size(); record++) {
            if (table.text(record, value).isEmpty() && table.text(record, kind).isEmpty()) {
                continue;
            }
            int i = indexes.computeIfAbsent(label(record, kind), label -> fields.nearestName(label, all));
            if (i < 0) {
                notes.leftOut.add("the rows of " + label(record, kind));
            } else if (i < names.size()) {
                columns[i][record] = checked(reader.value(record), record, value, names.get(i));
            } else {
                inputs[i - names.size()][record] = reader.value(record);
            }
        }
        indexes.values().stream().filter(i -> i >= 0).forEach(i -> supplied.add(all.get(i)));
        fields.listAs(indexes.keySet());
        return columns;
    }

    private List<Row> rows(double[][] columns, @Nullable Field cell, @Nullable MomentColumns moments) {
        BitSet used = used(Arrays.asList(columns));
        double[] times = times(used);
        double[] none = filled(inputs.length, Double.NaN);
        List<Row> rows = new ArrayList<>(used.cardinality());
        for (int record = used.nextSetBit(0); record >= 0; record = used.nextSetBit(record + 1)) {
            double[] values = new double[columns.length];
            for (int i = 0; i < values.length; i++) {
                values[i] = columns[i][record];
            }
            Experiment.Spread spread = moments == null || !hasAny(values) ? null : moments.spread(record);
            if (moments != null && spread == null) {
                double[][] unknown = new double[values.length][];
                Arrays.fill(unknown, values);
                spread = new Experiment.Spread(1, unknown);
            }
            rows.add(new Row(
                    label(record, cell),
                    label(record, condition),
                    times[record],
                    values,
                    inputsAt(record, none),
                    spread,
                    record));
        }
        return cell != null || moments != null ? rows : Blocks.labelled(rows, table, fields, notes);
    }

    private double[] measured(Field field, String observable) {
        double[] values = numbers.read(field);
        for (int record = 0; record < values.length; record++) {
            values[record] = checked(values[record], record, field, observable);
        }
        return values;
    }

    private double checked(double value, int record, Field field, String observable) {
        if (value <= 0 && schema.positive().contains(observable)) {
            throw table.error(
                    record,
                    field,
                    observable + " is lognormal, so its values must be positive, and this one is "
                            + table.text(record, field)
                            + ". Write NA to leave it out, or observe it with normal error.");
        }
        return value;
    }

    /** The records that hold a measurement or an input. */
    private BitSet used(List<double[]> columns) {
        BitSet used = new BitSet();
        Stream.concat(columns.stream(), Arrays.stream(inputs)).forEach(column -> {
            for (int record = 0; record < column.length; record++) {
                if (!Double.isNaN(column[record])) {
                    used.set(record);
                }
            }
        });
        if (!used.isEmpty() && used.cardinality() < table.size()) {
            notes.leftOut.add(Notes.count(table.size() - used.cardinality(), table.across() ? "column" : "row")
                    + " without values");
        }
        return used;
    }

    private double[] times(BitSet used) {
        double[] times = new TimeColumn(table, hints, notes).read(used, numbers);
        used.stream()
                .filter(record -> times[record] < schema.start())
                .findFirst()
                .ifPresent(record -> {
                    throw table.error(
                            record,
                            table.time(),
                            "the time " + Numbers.exact(times[record]) + " is before the model's start at "
                                    + Numbers.exact(schema.start()) + ". Begin earlier, with 'start at' in the model.");
                });
        return times;
    }

    private double[] inputsAt(int record, double[] otherwise) {
        double[] given = inputs.length == 0 ? otherwise : otherwise.clone();
        for (int i = 0; i < given.length; i++) {
            given[i] = Double.isNaN(inputs[i][record]) ? given[i] : inputs[i][record];
        }
        return given;
    }

    private String label(int record, @Nullable Field field) {
        if (field == null) {
            return "";
        }
        String text = table.text(record, field);
        if (text.isEmpty() && !labels.containsKey("\0" + field.position())) {
            if (!table.isEmpty(field)) {
                throw table.error(
                        record, field, "this is empty, though other rows have a label here. Fill it in on every row.");
            }
            labels.put("\0" + field.position(), "");
        }
        return labels.computeIfAbsent(text, Csv::unguarded);
    }

    private String shared(String label) {
        return labels.computeIfAbsent(label, Function.identity());
    }

    private static boolean hasAny(double[] values) {
        return Arrays.stream(values).anyMatch(value -> !Double.isNaN(value));
    }

    private static double[] filled(int size, double value) {
        double[] values = new double[size];
        Arrays.fill(values, value);
        return values;
    }
}
