package org.entromatch.datasets.internal.layout;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.entromatch.common.Wording;
import org.entromatch.common.internal.Numbers;
import org.entromatch.datasets.internal.table.Grid;
import org.entromatch.datasets.internal.table.Numerals;
import org.jspecify.annotations.Nullable;

/** Reads a table's fields as numbers. It settles the decimal mark, and counts what was off the scale. */
final class NumberColumns {
    private static final int SAMPLE = 2000;

    private final Table table;
    private final Hints.@Nullable Decimal stated;
    private final Notes notes;
    private final boolean dotIsMissing;
    private final Map<String, Integer> offScale = new LinkedHashMap<>();
    private String firstOffScale = "";
    private @Nullable Set<Character> tableMarks;

    NumberColumns(Table table, Hints hints, boolean dotIsMissing, Notes notes) {
        this.dotIsMissing = dotIsMissing;
        this.table = table;
        this.stated = hints.decimal();
        this.notes = notes;
    }

    /** NaN where a value is missing or off the scale. */
    double[] read(Field field) {
        double[] values = new double[table.size()];
        Reader reader = new Reader(field);
        for (int record = 0; record < values.length; record++) {
            values[record] = reader.value(record);
        }
        return values;
    }

    /** Reads one field, a record at a time. */
    final class Reader {
        private final Field field;
        private char mark;

        Reader(Field field) {
            this.field = field;
        }

        double value(int record) {
            String text = table.text(record, field);
            double value = number(record, text);
            if (Double.isFinite(value) || Numerals.isMissing(text) || (dotIsMissing && text.equals("."))) {
                return value;
            }
            if (text.startsWith("=")) {
                throw table.error(
                        record,
                        field,
                        Notes.quoted(text)
                                + " is a formula whose value was not stored. Open the file in a spreadsheet program and save it again.");
            }
            if (!Numerals.isOffScale(text)) {
                String under = stated == null
                        ? ""
                        : " under " + Wording.mention("decimal", stated.name().toLowerCase(Locale.ROOT));
                throw table.error(
                        record,
                        field,
                        Notes.quoted(text) + " is not a number" + under
                                + ". Correct it, or write NA if the value is missing.");
            }
            firstOffScale = offScale.isEmpty() ? table.place(record, field) : firstOffScale;
            offScale.merge(text, 1, Integer::sum);
            return Double.NaN;
        }

        /** NaN for anything but a number. */
        double number(int record, String text) {
            if (stated != null && table.grid().kind() != Grid.Kind.WORKBOOK) {
                return Numerals.parse(text, stated == Hints.Decimal.POINT ? '.' : ',');
            }
            if (!Numerals.isAmbiguous(text)) {
                return Numerals.parse(text);
            }
            if (mark == 0) {
                mark = decimalMark(record, field, text);
            }
            return Numerals.parse(text, mark);
        }
    }

    /** The mark under which to read {@code 1,234}: what the field's other numbers use, or else the table's. */
    private char decimalMark(int record, Field field, String text) {
        if (stated != null) {
            return stated == Hints.Decimal.POINT ? '.' : ',';
        }
        Set<Character> marks = marks(List.of(field), table.size());
        boolean ownEvidence = !marks.isEmpty();
        if (!ownEvidence) {
            if (tableMarks == null) {
                tableMarks = marks(
                        Stream.concat(Stream.of(table.time()), table.fields().stream())
                                .toList(),
                        SAMPLE);
            }
            marks = tableMarks;
        }
        boolean dotted = text.contains(".");
        boolean semicolons = table.grid().kind() == Grid.Kind.SEMICOLONS;
        if (marks.size() != 1 && !dotted && !(semicolons && marks.isEmpty())) {
            throw table.error(
                    record,
                    field,
                    "the comma in " + Notes.quoted(text)
                            + " could part decimals or thousands. Name the decimal mark with `decimal(comma)` or `decimal(point)`.");
        }
        char mark = marks.size() == 1 ? marks.iterator().next() : dotted ? '.' : ',';
        boolean asThousands = dotted == (mark == ',');
        boolean doubtfulThousands = asThousands && (!ownEvidence || (dotted && !semicolons));
        boolean doubtfulPoint = dotted && (marks.size() > 1 || (semicolons && marks.isEmpty()));
        if (doubtfulThousands || doubtfulPoint) {
            notes.warnings.add(table.place(record, field) + ": " + Notes.quoted(text) + " is read as "
                    + Numbers.exact(Numerals.parse(text, mark)) + ". If that is wrong, use `decimal("
                    + (mark == '.' ? "comma" : "point") + ")`.");
        }
        return mark;
    }

    /** The decimal marks of the numbers that can be read in one way only. */
    private Set<Character> marks(List<Field> fields, int records) {
        Set<Character> marks = new HashSet<>();
        for (Field field : fields) {
            for (int record = 0; record < Math.min(records, table.size()); record++) {
                String text = table.text(record, field);
                boolean telling = text.contains(",") || (text.contains(".") && !marks.contains('.'));
                if (telling && !Numerals.isAmbiguous(text) && Numerals.isNumber(text)) {
                    marks.add(Double.isNaN(Numerals.parse(text, '.')) ? ',' : '.');
                }
            }
        }
        return marks;
    }

    void report() {
        if (!offScale.isEmpty()) {
            int count = offScale.values().stream().mapToInt(Integer::intValue).sum();
            notes.warnings.add("left out " + Notes.count(count, "value") + " marked " + Notes.list(offScale.keySet())
                    + ", the first at " + firstOffScale
                    + ". If they lie beyond the instrument's range, the rest are biased.");
        }
    }
}
