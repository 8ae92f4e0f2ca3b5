package org.entromatch.datasets.internal.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.files.Csv;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.table.Numerals;
import org.entromatch.forward.internal.network.Network;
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

    private final LabelColumns labelColumns;
    private final Map<Integer, Field> labelFields;
    private final DoseColumns doseColumns;
    private final DoseTable doses;
    private final Endpoints endpoints;
    private final CensoringColumns censoring;
    private final Measurements measurements;

    RowReader(Table table, Schema schema, Hints hints, LabelColumns labelColumns, Notes notes) {
        this.labelColumns = labelColumns;
        this.table = table;
        this.schema = schema;
        this.hints = hints;
        this.notes = notes;
        fields = new Fields(table, hints, schema.names(), notes);
        doseColumns = new DoseColumns(table, schema, hints);
        numbers = new NumberColumns(table, hints, doseColumns.isDoseTable(), notes);
        doses = new DoseTable(table, schema, doseColumns, numbers);
        endpoints = new Endpoints(table, schema, doseColumns, doses);
        censoring = new CensoringColumns(table, doseColumns, doses);
        measurements = new Measurements(table, schema, doses::isMeasurement, censoring);
        labelFields = labelColumns.find(table, fields);
        inputs = new double[schema.inputs().size()][];
        Field chosen = fields.isMapped("condition") ? fields.takeRole("condition", Headers.CONDITION) : null;
        for (int i = 0; i < inputs.length; i++) {
            String name = schema.inputs().get(i);
            Field field = schema.is(i, Network.Input.Kind.LABEL) || schema.is(i, Network.Input.Kind.DURATION)
                    ? null
                    : inputField(name, chosen);
            inputs[i] = field == null ? filled(table.size(), Double.NaN) : numbers.read(field);
            if (field != null) {
                supplied.add(name);
            }
        }
        condition = chosen != null ? chosen : fields.takeRole("condition", Headers.CONDITION);
        doses.claim(fields);
        // A column of cells goes on to tell them apart.
        labelFields.values().stream()
                .filter(field -> !Headers.means(Headers.CELL, field.label())
                        && !Headers.means(Headers.PERHAPS_CELL, field.label()))
                .forEach(fields::remove);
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
        List<Row> rows = wide != null ? doses.dosed(wide(wide), notes) : narrow();
        numbers.report();
        labelFields.values().forEach(fields::remove);
        if (schema.hasModel() && wide == null) {
            UnusedGroups.note(table, fields.free(), rows, doseColumns.isDoseTable(), notes);
        }
        fields.free().stream()
                .filter(field -> !table.isEmpty(field) && (!table.across() || table.holdsNumbers(field)))
                .forEach(field -> notes.leftOut.add(
                        field.label().isEmpty() ? "column " + (field.position() + 1) : field.label()));
        return doses.withRepeats(rows);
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
        List<Row> rows = sideBySide(Replicates.ofWide(
                fields, schema.observables(), schema.observables().indexOf(name)));
        supplied.addAll(schema.observables());
        notes.remarks.add("each " + (table.across() ? "row" : "column") + " is a cell");
        return rows;
    }

    /** The rows of samples that each have fields of their own, by the observable's index. */
    private List<Row> sideBySide(Map<String, Map<Integer, Field>> samples) {
        List<String> names = schema.observables();
        Measurements.Column none = Measurements.Column.missing(table.size());
        Map<String, List<Measurements.Column>> columns = new LinkedHashMap<>();
        samples.forEach((label, own) -> columns.put(
                label,
                IntStream.range(0, names.size())
                        .mapToObj(i -> own.containsKey(i) ? measurements.read(own.get(i), names.get(i), numbers) : none)
                        .toList()));
        BitSet used = used(columns.values().stream().flatMap(List::stream).toList());
        double[] times = times(used);
        String[] blocks =
                table.notes().timeStandsOnce ? Blocks.placesWithinTimes(times) : Blocks.cells(table, used, times);
        List<Row> rows = new ArrayList<>();
        int conditionLine = headerLine("condition");
        samples.forEach((label, own) -> {
            Field field = own.values().iterator().next();
            List<Measurements.Column> read = Objects.requireNonNull(columns.get(label));
            double[] constants = headerInputs(field);
            used.stream().forEach(record -> {
                double[] values = read.stream()
                        .mapToDouble(column -> column.values()[record])
                        .toArray();
                if (hasAny(values) || schema.resets() || givesInput(record)) {
                    rows.add(new Row(
                            blocks[record].isEmpty() ? label : shared(label + "/" + blocks[record]),
                            conditionLine < 0
                                    ? label(record, condition)
                                    : field.names().get(conditionLine),
                            times[record],
                            values,
                            inputsAt(record, constants),
                            null,
                            record,
                            Measurements.limits(read, record)));
                }
            });
            own.values().forEach(fields::remove);
            own.keySet().forEach(i -> supplied.add(names.get(i)));
        });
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
            return rows(
                    Arrays.stream(moments.means())
                            .map(means -> new Measurements.Column(means, Map.of()))
                            .toList(),
                    null,
                    moments);
        }
        Field cell = fields.takeRole("cell", doseColumns.isDoseTable() ? Headers.SUBJECT : Headers.CELL);
        notes.noun = cell == null ? notes.noun : Headers.noun(cell.label(), doseColumns.isDoseTable());
        Optional<LongColumns> listed = LongColumns.of(table, fields, names, doseColumns, endpoints, this::label);
        if (listed.isPresent()) {
            Field replicate = cell == null
                    ? fields.meaning(Headers.REPLICATE).stream().findFirst().orElse(null)
                    : null;
            List<Row> rows = rows(longColumns(listed.get()), cell, null);
            return LongRows.joined(
                    rows, row -> replicate == null ? "" : table.text(row.record(), replicate), table, schema, notes);
        }
        Map<String, Map<Integer, Field>> samples =
                table.headed() && cell == null ? Replicates.of(fields, names) : Map.of();
        if (!samples.isEmpty()) {
            table.notes().rowsAreCells = true;
            if (hints.design() == null) {
                notes.warnings.add(
                        table.grid().source() + " has " + samples.size()
                                + " replicates side by side, which are read as other cells at each time. If each follows one cell, use `likelihood(tracked)`.");
            }
            return doses.dosed(sideBySide(samples), notes);
        }
        List<Field> free =
                fields.free().stream().filter(field -> !table.isEmpty(field)).toList();
        boolean inOrder =
                !table.headed() && free.size() == names.size() && names.stream().noneMatch(fields::isMapped);
        if (inOrder && !free.stream().map(Field::label).toList().equals(names)) {
            notes.warnings.add(
                    table.grid().source() + " has no header, so its columns are taken as time, " + Notes.list(names));
        }
        List<Measurements.Column> columns = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            Field field = inOrder ? free.get(i) : fields.take(names.get(i));
            columns.add(
                    field == null
                            ? Measurements.Column.missing(table.size())
                            : measurements.read(field, names.get(i), numbers));
            if (field != null) {
                endpoints.requireOneKind(field, names.get(i));
                fields.remove(field);
                supplied.add(names.get(i));
            }
        }
        if (names.stream().anyMatch(supplied::contains)) {
            IntStream.range(0, table.size()).forEach(record -> censoring.requireOneValue(record, columns));
        }
        return rows(columns, cell, null);
    }

    /** A long table's one column of values, spread over the observables that its rows name. */
    private List<Measurements.Column> longColumns(LongColumns listed) {
        Field value = listed.value();
        List<String> names = schema.observables();
        List<Measurements.Column> columns = names.stream()
                .map(name -> Measurements.Column.missing(table.size()))
                .toList();
        NumberColumns.Reader reader = numbers.new Reader(value);
        List<String> all =
                Stream.concat(names.stream(), schema.inputs().stream()).toList();
        Map<String, Integer> indexes = new HashMap<>();
        for (int record = 0; record < table.size(); record++) {
            String label = listed.labels().apply(record);
            if (label == null) {
                continue;
            }
            int i = indexes.computeIfAbsent(label, key -> fields.nearestName(key, all));
            if (i < 0) {
                notes.leftOut.add("the rows of " + label);
            } else if (i < names.size()) {
                measurements.read(record, value, names.get(i), reader, columns.get(i));
                censoring.requireOneValue(record, columns);
            } else {
                inputs[i - names.size()][record] = reader.value(record);
            }
        }
        indexes.values().stream().filter(i -> i >= 0).forEach(i -> supplied.add(all.get(i)));
        fields.listAs(indexes.keySet());
        return columns;
    }

    private List<Row> rows(List<Measurements.Column> columns, @Nullable Field cell, @Nullable MomentColumns moments) {
        BitSet used = used(columns);
        double[] times = times(used);
        double[] none = filled(inputs.length, Double.NaN);
        List<Row> rows = new ArrayList<>(used.cardinality());
        for (int record = used.nextSetBit(0); record >= 0; record = used.nextSetBit(record + 1)) {
            double[] values = new double[columns.size()];
            for (int i = 0; i < values.length; i++) {
                values[i] = columns.get(i).values()[record];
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
                    record,
                    Measurements.limits(columns, record)));
        }
        List<Row> apart = labelColumns.apart(doses.dosed(rows, notes));
        if (cell != null) {
            endpoints.requireOrder(apart, cell);
        }
        return cell != null || moments != null ? apart : Blocks.labelled(apart, table, fields, notes);
    }

    /** The records that hold a measurement or an input; or, where every row brings a reset, a time. */
    private BitSet used(List<Measurements.Column> columns) {
        BitSet used = new BitSet();
        Stream.concat(columns.stream().map(Measurements.Column::values), Arrays.stream(inputs))
                .forEach(column -> {
                    for (int record = 0; record < column.length; record++) {
                        if (!Double.isNaN(column[record])) {
                            used.set(record);
                        }
                    }
                });
        if (schema.resets()) {
            IntStream.range(0, table.size())
                    .filter(record -> !table.text(record, table.time()).isEmpty())
                    .forEach(used::set);
        }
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
        labelFields.forEach((input, field) -> given[input] = labelColumns.position(input, label(record, field)));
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

    private boolean givesInput(int record) {
        return Arrays.stream(inputs).anyMatch(column -> !Double.isNaN(column[record]));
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
