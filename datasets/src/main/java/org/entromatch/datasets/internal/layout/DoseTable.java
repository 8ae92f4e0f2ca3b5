package org.entromatch.datasets.internal.layout;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.datasets.internal.layout.DoseColumns.Name;
import org.entromatch.datasets.internal.table.TimeText;
import org.entromatch.forward.internal.network.Network;

/** Says what each row of a table of doses is, and which doses it gives: at once or infused, once or repeated. */
final class DoseTable {
    private static final int MAX_REPEATS = 100_000;

    /** A rate and a duration on one row may disagree by this share, since either may be rounded. */
    private static final double ROUNDING = 0.01;

    /** Of EVID. The second is rxode2's. */
    private static final List<Double> DOSE_CODES = List.of(1.0, 101.0);

    private static final List<Double> OTHER_CODES = List.of(0.0, 2.0);
    private static final List<Name> OF_MEASUREMENTS = List.of(Name.EVID, Name.MDV, Name.CENS, Name.LIMIT);
    private static final List<Name> OF_DOSES = List.of(Name.ADDL, Name.II, Name.SS, Name.RATE, Name.DUR);

    private final Table table;
    private final Schema schema;
    private final DoseColumns columns;
    private final int[] doses;
    private final Map<Name, double[]> values = new EnumMap<>(Name.class);

    /** The columns of an infusion that the model has as inputs, and so runs itself. */
    private final List<double[]> ownInfusions;

    DoseTable(Table table, Schema schema, DoseColumns columns, NumberColumns numbers) {
        this.table = table;
        this.schema = schema;
        this.columns = columns;
        doses = schema.indexes(Network.Input.Kind.DOSE);
        Stream.concat(OF_MEASUREMENTS.stream(), schema.takesDoses() ? OF_DOSES.stream() : Stream.empty())
                .forEach(name -> columns.get(name).ifPresent(field -> values.put(name, numbers.read(field))));
        ownInfusions = Stream.of(Name.RATE, Name.DUR)
                .filter(name -> schema.takesDoses())
                .flatMap(name -> columns.input(name).stream())
                .map(numbers::read)
                .toList();
    }

    /** Takes its columns, and refuses what they ask for and nothing would do. */
    void claim(Fields fields) {
        if (columns.input(Name.EVID).isEmpty()) {
            refuse(
                    Name.EVID,
                    record -> value(Name.EVID, record) == 3 || value(Name.EVID, record) == 4,
                    "which resets the subject. Give each occasion an ID of its own");
            refuse(
                    Name.EVID,
                    record -> !DOSE_CODES.contains(value(Name.EVID, record))
                            && !OTHER_CODES.contains(value(Name.EVID, record)),
                    "which is no known code. Write 0 for a measurement, 1 for a dose, or 2 for a row of inputs");
        }
        refuse(
                Name.SS,
                record -> value(Name.SS, record) != 0,
                "which asks for dosing to a steady state. Give the earlier doses, with ADDL and II");
        for (Name name : List.of(Name.RATE, Name.DUR)) {
            refuse(
                    name,
                    record -> value(name, record) < 0,
                    "which leaves the infusion to the model. Give its rate or duration here, or write it in the model, with 'input "
                            + name + " = 0'");
        }
        Stream.of(Name.II, Name.DUR).filter(values::containsKey).forEach(this::requireUnitOfTime);
        values.keySet().forEach(name -> fields.remove(field(name)));
        Stream.of(Name.DVID, Name.BLQ, Name.CMT, Name.ADM)
                .forEach(name -> columns.get(name).ifPresent(fields::remove));
        columns.marks().ifPresent(fields::remove);
    }

    private void requireUnitOfTime(Name name) {
        TimeText.Unit own = TimeText.Unit.named(Headers.timeUnit(field(name).label()));
        TimeText.Unit ofTime = TimeText.Unit.named(Headers.timeUnit(table.time().label()));
        if (own != null && ofTime != null && own != ofTime) {
            throw new InputException(table.grid().source() + ": " + name + " is in " + own + " and the time in "
                    + ofTime + ". Give both in the model's unit.");
        }
    }

    private void refuse(Name name, IntPredicate asks, String why) {
        IntStream.range(0, values.containsKey(name) ? table.size() : 0)
                .filter(asks)
                .findFirst()
                .ifPresent(record -> {
                    throw error(record, name, why);
                });
    }

    InputException error(int record, Name name, String why) {
        return table.error(record, field(name), name + " is " + table.text(record, field(name)) + ", " + why + ".");
    }

    private Field field(Name name) {
        return columns.get(name).orElseThrow();
    }

    /** NaN where it is missing. */
    double written(Name name, int record) {
        double[] column = values.get(name);
        return column == null ? Double.NaN : column[record];
    }

    /** Zero where it is missing. */
    double value(Name name, int record) {
        return Double.isNaN(written(name, record)) ? 0 : written(name, record) + 0.0;
    }

    boolean isMeasurement(int record) {
        return value(Name.EVID, record) == 0 && value(Name.MDV, record) == 0;
    }

    /** Leaves each row only the dose that it gives, with its duration. The rows change in place. */
    List<Row> dosed(List<Row> rows, Notes notes) {
        if (!schema.takesDoses()) {
            warnOfUnreadDoses(notes);
            return rows;
        }
        List<Row> carried = rows.stream()
                .filter(row -> schema.isDosed(row) && !mayDose(row))
                .toList();
        carried.forEach(row -> Arrays.stream(doses).forEach(dose -> row.inputs()[dose] = 0));
        List<Row> dosed = rows.stream().filter(schema::isDosed).toList();
        if (!carried.isEmpty()) {
            (dosed.isEmpty() ? notes.warnings : notes.remarks)
                    .add("the amount on " + Notes.count(carried.size(), "row") + " is no dose, by its EVID");
        }
        rows.forEach(row -> row.inputs()[schema.duration()] = schema.isDosed(row) ? duration(row) : 0);
        for (Name name : List.of(Name.RATE, Name.DUR)) {
            if (dosed.stream().allMatch(row -> value(name, row.record()) == 0)) {
                refuse(name, record -> value(name, record) > 0, "but the row gives no amount to infuse");
            }
        }
        Stream.of(Name.CMT, Name.ADM)
                .forEach(name -> columns.get(name).ifPresent(field -> requireOneRoute(field, dosed)));
        warnOfDoubts(rows, dosed, notes);
        return rows;
    }

    /** The rows, each followed by the repeats of its dose. */
    List<Row> withRepeats(List<Row> rows) {
        return values.containsKey(Name.ADDL)
                ? rows.stream()
                        .flatMap(row -> Stream.concat(Stream.of(row), repeats(row)))
                        .toList()
                : rows;
    }

    /** A model that reads EVID sees to that itself. Where a row's code is left out, a measured value tells. */
    private boolean mayDose(Row row) {
        if (!values.containsKey(Name.EVID) || columns.input(Name.EVID).isPresent()) {
            return true;
        }
        return Double.isNaN(written(Name.EVID, row.record()))
                ? !row.isMeasured()
                : DOSE_CODES.contains(value(Name.EVID, row.record()));
    }

    private double duration(Row row) {
        int record = row.record();
        double rate = value(Name.RATE, record);
        double duration = value(Name.DUR, record);
        if ((rate == 0 && duration == 0) || ownInfusions.stream().anyMatch(column -> Math.abs(column[record]) > 0)) {
            return 0;
        }
        double[] amounts = Arrays.stream(doses)
                .mapToDouble(dose -> row.inputs()[dose])
                .filter(amount -> Math.abs(amount) > 0)
                .toArray();
        if (Arrays.stream(amounts).anyMatch(amount -> amount < 0)) {
            throw error(record, rate > 0 ? Name.RATE : Name.DUR, "but a negative amount cannot be infused");
        }
        if (rate > 0 && amounts.length > 1) {
            throw error(record, Name.RATE, "but the row gives several doses. Give each a row of its own");
        }
        if (rate > 0 && duration > 0 && Math.abs(rate * duration - amounts[0]) > ROUNDING * amounts[0]) {
            throw error(record, Name.RATE, "which does not give the row's amount in its duration. Keep one of the two");
        }
        return duration > 0 ? duration : amounts[0] / rate;
    }

    private void requireOneRoute(Field field, List<Row> dosed) {
        Map<Integer, String> routes = new HashMap<>();
        for (Row row : dosed) {
            String route = columns.label(row.record(), field);
            for (int dose : doses) {
                String first = Math.abs(row.inputs()[dose]) > 0 ? routes.putIfAbsent(dose, route) : null;
                if (first != null && !first.equals(route)) {
                    String amount = schema.inputs().get(dose);
                    throw table.error(
                            row.record(),
                            field,
                            field.label() + " is " + Notes.quoted(route) + " here and " + Notes.quoted(first)
                                    + " at an earlier dose, and the model does not read it. Write 'input "
                                    + field.label() + " = 1', and send each dose its way, as in 'on " + amount
                                    + ": x = x + " + amount + "*(" + field.label() + " == 1)'.");
                }
            }
        }
    }

    private void warnOfUnreadDoses(Notes notes) {
        columns.get(Name.AMT)
                .filter(field -> schema.hasModel() && table.holdsNumbers(field))
                .ifPresent(field -> notes.warnings.add(table.grid().source() + ": the doses under " + field.label()
                        + " are not given. To give them, write a line such as 'on AMT: x = x + AMT' in the model."));
    }

    private void warnOfDoubts(List<Row> rows, List<Row> dosed, Notes notes) {
        if (values.containsKey(Name.EVID)) {
            var withAmount = new BitSet();
            rows.stream()
                    .filter(row -> Arrays.stream(doses).anyMatch(dose -> !Double.isNaN(row.inputs()[dose])))
                    .forEach(row -> withAmount.set(row.record()));
            IntStream.range(0, table.size())
                    .filter(record -> DOSE_CODES.contains(value(Name.EVID, record)) && !withAmount.get(record))
                    .findFirst()
                    .ifPresent(record -> notes.warnings.add(table.place(record, field(Name.EVID))
                            + ": this dose has no amount that the model reads, so it is not given"));
        } else if (!dosed.isEmpty()
                && !values.containsKey(Name.MDV)
                && dosed.stream().allMatch(row -> Arrays.stream(row.values()).allMatch(value -> value == 0))) {
            notes.warnings.add(
                    table.grid().source()
                            + ": the zero on each row of a dose counts as a measurement after that dose. If it is none, write '.' there, or add a column MDV.");
        } else if (rows.stream().filter(Row::isMeasured).allMatch(schema::isDosed)
                && dosed.stream().mapToDouble(Row::time).distinct().count() > 2) {
            notes.warnings.add(
                    table.grid().source()
                            + ": every measurement has an amount beside it, and each counts as a dose. If the amounts were only carried down, add a column EVID.");
        }
    }

    private Stream<Row> repeats(Row row) {
        double count = value(Name.ADDL, row.record());
        double interval = value(Name.II, row.record());
        if (count == 0 || !schema.isDosed(row)) {
            return Stream.empty();
        }
        if (count < 0 || count != Math.rint(count) || count > MAX_REPEATS || !(interval > 0)) {
            throw table.error(
                    row.record(),
                    field(Name.ADDL),
                    "further doses need a whole number up to " + MAX_REPEATS
                            + " here, and a positive interval under II.");
        }
        double[] inputs = row.inputs().clone();
        Arrays.setAll(
                inputs,
                i -> schema.given().get(i).isSettable()
                                && !schema.usedByDoses()
                                        .contains(schema.given().get(i).name())
                        ? Double.NaN
                        : inputs[i]);
        double[] nothing = Measurements.Column.missing(row.values().length).values();
        // Summed in decimals, so that a repeat meets a measurement at the same written time.
        return IntStream.rangeClosed(1, (int) count)
                .mapToObj(k -> new Row(
                        row.cell(),
                        row.condition(),
                        BigDecimal.valueOf(interval)
                                .multiply(BigDecimal.valueOf(k))
                                .add(BigDecimal.valueOf(row.time()))
                                .doubleValue(),
                        nothing,
                        inputs.clone(),
                        null,
                        row.record(),
                        Map.of()));
    }
}
