package org.entromatch.datasets.internal.layout;

import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.files.Csv;
import org.entromatch.datasets.internal.table.Numerals;
import org.entromatch.forward.internal.network.Infusions;
import org.entromatch.forward.internal.network.Network;

/**
 * Finds the columns that have a standard meaning in NONMEM, nlmixr2 and Monolix. A table is one of doses if the model
 * takes doses, or if it has a column that no other kind of table has.
 */
final class DoseColumns {
    /** A standard column, with its headers. */
    enum Name {
        EVID("EVID"),
        MDV("MDV"),
        CENS("CENS"),
        LIMIT("LIMIT"),
        BLQ("BLQ", "BLOQ"),
        DVID("DVID", "YTYPE"),
        DV("DV"),
        C("C"),
        AMT("AMT"),
        CMT("CMT"),
        ADM("ADM"),
        ADDL("ADDL"),
        II("II"),
        SS("SS"),
        RATE("RATE"),
        DUR(Infusions.DURATIONS.toArray(String[]::new));

        @SuppressWarnings("ImmutableEnumChecker") // List.of gives an unmodifiable list.
        private final List<String> headers;

        Name(String... headers) {
            this.headers = List.of(headers);
        }
    }

    private static final Set<Name> TELLING = EnumSet.of(Name.EVID, Name.MDV, Name.CENS, Name.DVID);

    /** These keep their meaning where the model has them as inputs too. It sees to the others itself. */
    private static final Set<Name> SHARED = EnumSet.of(Name.EVID, Name.MDV, Name.ADDL, Name.II);

    private final Table table;
    private final Map<Name, Field> found = new EnumMap<>(Name.class);
    private final Map<Name, Field> inputs = new EnumMap<>(Name.class);
    private final boolean isDoseTable;

    DoseColumns(Table table, Schema schema, Hints hints) {
        this.table = table;
        var fields = new Fields(table, hints, schema.names(), new Notes());
        List<String> given = schema.given().stream()
                .filter(input -> input.kind() != Network.Input.Kind.DURATION)
                .map(Network.Input::column)
                .toList();
        for (Field field : table.fields()) {
            for (Name name : Name.values()) {
                if (name.headers.stream()
                                .noneMatch(
                                        header -> heads(given.contains(header) ? header : fields.header(header), field))
                        || schema.observables().stream().anyMatch(each -> heads(fields.header(each), field))) {
                    continue;
                }
                boolean isInput = given.stream().anyMatch(each -> fields.answersTo(field, each));
                if (isInput) {
                    inputs.putIfAbsent(name, field);
                }
                Field other = isInput && !SHARED.contains(name) ? null : found.putIfAbsent(name, field);
                if (other != null && schema.takesDoses()) {
                    throw new InputException(table.grid().source() + ": both " + Notes.quoted(other.label()) + " and "
                            + Notes.quoted(field.label()) + " could be " + name + ". Remove or rename one.");
                }
            }
        }
        isDoseTable = schema.hasModel()
                ? schema.takesDoses()
                        || TELLING.stream().anyMatch(name -> found.containsKey(name) && !inputs.containsKey(name))
                : found.containsKey(Name.DVID) && found.containsKey(Name.DV);
        if (!isDoseTable) {
            found.clear();
        }
    }

    private static boolean heads(String header, Field field) {
        return Fields.distance(header, field.label()) != Headers.NOT_TIME;
    }

    boolean isDoseTable() {
        return isDoseTable;
    }

    /** The column, if the table has it and it is the reader's to honour. */
    Optional<Field> get(Name name) {
        return Optional.ofNullable(found.get(name));
    }

    /** The column, if the model has it as an input. */
    Optional<Field> input(Name name) {
        return Optional.ofNullable(inputs.get(name));
    }

    /** A cell as a label, in which {@code 1.0} is {@code 1}; empty if it is missing. */
    String label(int record, Field field) {
        String text = Csv.unguarded(table.text(record, field));
        return Numerals.isMissing(text) || text.equals(".")
                ? ""
                : Numerals.isNumber(text) ? Numbers.exact(Numerals.parse(text)) : text;
    }

    /** Whether the column {@code C} marks rows. With numbers in it, it is something else. */
    Optional<Field> marks() {
        return get(Name.C).filter(field -> IntStream.range(0, table.size())
                .mapToObj(record -> label(record, field))
                .noneMatch(label -> Numerals.isNumber(label) && !label.equals("0")));
    }

    /** The table without the rows that are marked {@code C}. */
    Table unmarked() {
        Field field = marks().orElse(null);
        if (field == null) {
            return table;
        }
        Collection<Integer> kept = new ArrayList<>();
        for (int record = 0; record < table.size(); record++) {
            String mark = label(record, field);
            if (mark.isEmpty() || mark.equals("0")) {
                kept.add(record);
            } else if (!mark.equalsIgnoreCase("C")) {
                throw table.error(
                        record,
                        field,
                        Notes.quoted(mark) + " is no mark. Write C to leave the row out, or '.' to keep it.");
            }
        }
        if (kept.isEmpty()) {
            throw new InputException(table.grid().source() + ": every row is marked C, so none is left");
        }
        if (kept.size() < table.size()) {
            table.notes().leftOut.add(Notes.count(table.size() - kept.size(), "row") + " marked C");
        }
        return table.only(kept.stream().mapToInt(record -> record).toArray());
    }
}
