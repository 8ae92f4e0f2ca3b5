package org.entromatch.datasets.internal.layout;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.entromatch.common.InputException;
import org.entromatch.datasets.internal.table.Numerals;
import org.entromatch.datasets.internal.table.TimeText;
import org.entromatch.datasets.internal.table.TimeText.Instant;
import org.entromatch.datasets.internal.table.TimeText.ShortClock;
import org.entromatch.datasets.internal.table.TimeText.Span;
import org.entromatch.datasets.internal.table.TimeText.Unit;
import org.entromatch.datasets.internal.table.TimeText.Week;
import org.jspecify.annotations.Nullable;

/** Reads a table's times: bare numbers as they are, and durations and dates in the unit that the user names. */
final class TimeColumn {
    private static final Pattern PREFIX = Pattern.compile("(?i)^(?:t|time) ?[=_]? ?(?=\\d)");
    private static final double DAY = Unit.D.seconds();

    private final Table table;
    private final Hints hints;
    private final Notes notes;
    private final String headerUnit;
    private final Dates dates;
    private final Map<String, TimeText> written = new HashMap<>();
    private final BitSet worded = new BitSet();

    TimeColumn(Table table, Hints hints, Notes notes) {
        this.table = table;
        this.hints = hints;
        this.notes = notes;
        dates = new Dates(table.time().label());
        headerUnit = table.time().names().stream()
                .map(name ->
                        Unit.named(Headers.squashed(name)) != null ? Headers.squashed(name) : Headers.timeUnit(name))
                .filter(unit -> !unit.isEmpty())
                .findFirst()
                .orElse("");
    }

    /** Headers such as {@code t=10} without their prefix. */
    static String unprefixed(String text) {
        return text.startsWith("t") || text.startsWith("T")
                ? PREFIX.matcher(text).replaceFirst("")
                : text;
    }

    /** The times of the given records; the others are left at zero. */
    double[] read(BitSet used, NumberColumns numbers) {
        double[] times = new double[table.size()];
        NumberColumns.Reader reader = numbers.new Reader(table.time());
        int firstBare = -1;
        for (int record = used.nextSetBit(0); record >= 0; record = used.nextSetBit(record + 1)) {
            String text = text(record);
            times[record] = dates.isPacked(text) ? Double.NaN : reader.number(record, text) + 0.0;
            if (Double.isFinite(times[record])) {
                firstBare = firstBare < 0 && times[record] != 0 ? record : firstBare;
            } else if (written.computeIfAbsent(text, dates::parse) != null) {
                worded.set(record);
            } else {
                throw error(
                        record,
                        Numerals.isMissing(text) ? "these values have no time" : Notes.quoted(text) + " is not a time");
            }
        }
        Unit headed = Unit.named(headerUnit);
        if (worded.isEmpty()) {
            if (headed != null && hints.timeUnit() != null && headed != hints.timeUnit()) {
                notes.warnings.add(table.grid().source() + ": the times are bare numbers, so they stay in " + headed
                        + " in spite of `timeUnit(" + hints.timeUnit() + ")`");
            }
            return times;
        }
        if (firstBare >= 0) {
            throw error(
                    firstBare,
                    Notes.quoted(text(firstBare)) + " is a bare number among times such as "
                            + Notes.quoted(text(worded.nextSetBit(0))) + ". Write them all in one way.");
        }
        placeWeeks();
        convert(times, unit(headed));
        return times;
    }

    private String text(int record) {
        String text = table.text(record, table.time());
        return table.across() ? unprefixed(text) : text;
    }

    private TimeText parsed(int record) {
        return Objects.requireNonNull(written.get(text(record)));
    }

    private void placeWeeks() {
        List<Week> weeks = written.values().stream()
                .filter(Week.class::isInstance)
                .map(Week.class::cast)
                .toList();
        WeekNumbering numbering = WeekNumbering.fitting(weeks).orElseThrow(() -> {
            int record = worded.stream()
                    .filter(each -> parsed(each) instanceof Week week && !WeekNumbering.ISO.has(week))
                    .findFirst()
                    .orElseThrow();
            return error(
                    record,
                    Notes.quoted(text(record))
                            + " is no week as ISO numbers them, and the CDC's numbering does not fit the table either");
        });
        if (numbering != WeekNumbering.ISO) {
            notes.remarks.add("the weeks are numbered as the CDC does");
        }
        written.replaceAll((text, time) -> time instanceof Week week ? numbering.instant(week) : time);
    }

    private Unit unit(@Nullable Unit headed) {
        Set<@Nullable Unit> units = new HashSet<>();
        written.values().forEach(time -> units.add(time instanceof Span span ? span.unit() : null));
        Unit unit = hints.timeUnit() != null ? hints.timeUnit() : headed;
        if (unit == null && units.size() == 1) {
            unit = units.iterator().next();
        }
        if (unit == null) {
            int record = worded.length() - 1;
            throw error(
                    record,
                    "times such as " + Notes.quoted(text(record))
                            + " need the model's unit of time. Give it with `timeUnit()` s, min, h, d or wk.");
        }
        notes.remarks.add("times are in " + unit + (hints.timeUnit() == null ? " (`timeUnit()` converts them)" : ""));
        return unit;
    }

    private void convert(double[] times, Unit unit) {
        int first = worded.nextSetBit(0);
        boolean instants = parsed(first) instanceof Instant;
        worded.stream()
                .filter(record -> parsed(record) instanceof Instant != instants)
                .findFirst()
                .ifPresent(record -> {
                    throw error(
                            record,
                            Notes.quoted(text(record)) + " and " + Notes.quoted(text(first))
                                    + " mix dates with durations");
                });
        double[] seconds = instants ? instants(table.time(), this::parsed) : durations();
        boolean dated = addDates(seconds) || instants;
        warnOfMidnight(seconds);
        int earliest = worded.stream()
                .boxed()
                .min(Comparator.comparingDouble(record -> seconds[record]))
                .orElse(first);
        double origin = dated ? seconds[earliest] : 0;
        if (dated) {
            notes.remarks.add("time 0 is " + text(earliest));
            notes.origin = origin;
            notes.unit = unit.seconds();
        }
        worded.stream()
                .forEach(record -> times[record] = parsed(record) instanceof Span span && span.unit() == unit
                        ? span.amount()
                        : Math.rint((seconds[record] - origin) * 1e6) / (unit.seconds() * 1e6));
    }

    private double[] durations() {
        double[] seconds = new double[table.size()];
        boolean longClocks = written.values().stream().anyMatch(Span.class::isInstance);
        worded.stream().forEach(record -> {
            if (parsed(record) instanceof Span span) {
                seconds[record] = span.seconds();
            } else if (parsed(record) instanceof ShortClock clock) {
                seconds[record] = clock.sixtieths() * (isHoursAndMinutes(record, longClocks) ? 60 : 1);
            }
        });
        return seconds;
    }

    private boolean isHoursAndMinutes(int record, boolean longClocks) {
        if (hints.timeFormat() == Hints.TimeFormat.HM || hints.timeFormat() == Hints.TimeFormat.MS) {
            return hints.timeFormat() == Hints.TimeFormat.HM;
        }
        Unit headed = Unit.named(headerUnit);
        if (!longClocks && (headerUnit.matches("h?hmm") || headed == Unit.H || dateField() != null)) {
            return true;
        }
        // Some clocks show the hours only once there are any.
        boolean hoursFollow = longClocks
                && written.values().stream()
                        .allMatch(time -> time instanceof Span span
                                ? span.seconds() >= 3600
                                : time instanceof ShortClock clock && clock.sixtieths() < 3600);
        if (headerUnit.equals("mmss") || headed == Unit.MIN || hoursFollow) {
            return false;
        }
        throw error(
                record,
                Notes.quoted(text(record))
                        + " could be hours and minutes, or minutes and seconds. Say which with `timeFormat(hm)` or `timeFormat(ms)`.");
    }

    private double[] instants(Field field, IntFunction<@Nullable TimeText> read) {
        double[] dayFirst = new double[table.size()];
        double[] monthFirst = new double[table.size()];
        worded.stream().forEach(record -> {
            if (!(read.apply(record) instanceof Instant instant)) {
                throw table.error(record, field, Notes.quoted(table.text(record, field)) + " is not a date");
            }
            dayFirst[record] = instant.dayFirst();
            monthFirst[record] = instant.monthFirst();
        });
        boolean dmy = hints.timeFormat() != Hints.TimeFormat.MDY
                && Arrays.stream(dayFirst).allMatch(Double::isFinite);
        boolean mdy = hints.timeFormat() != Hints.TimeFormat.DMY
                && Arrays.stream(monthFirst).allMatch(Double::isFinite);
        int first = worded.nextSetBit(0);
        if (!dmy && !mdy) {
            throw table.error(first, field, "the dates from here on do not all fit the one order of day and month");
        }
        worded.stream()
                .filter(record -> dmy
                        && mdy
                        && Math.abs(dayFirst[record] - dayFirst[first] - monthFirst[record] + monthFirst[first]) > 1)
                .findFirst()
                .ifPresent(record -> {
                    throw table.error(
                            record,
                            field,
                            Notes.quoted(table.text(record, field))
                                    + " could start with the day or the month. Say which with `timeFormat(dmy)` or `timeFormat(mdy)`.");
                });
        return dmy ? dayFirst : monthFirst;
    }

    private @Nullable Field dateField() {
        return table.fields().stream()
                .filter(field -> Headers.isDate(field.label()))
                .findFirst()
                .orElse(null);
    }

    /** Times of day belong to the dates beside them. Times that start from zero have elapsed, whatever the date. */
    private boolean addDates(double[] seconds) {
        Field field = dateField();
        boolean ofDay = field != null
                && worded.stream()
                        .allMatch(
                                record -> seconds[record] < DAY && text(record).contains(":"));
        if (field == null
                || !ofDay
                || seconds[worded.nextSetBit(0)] == 0
                || worded.stream()
                                .mapToObj(record -> table.text(record, field))
                                .distinct()
                                .count()
                        < 2) {
            return false;
        }
        var beside = new Dates(field.label());
        double[] days = instants(field, record -> beside.parse(table.text(record, field)));
        if (worded.stream().anyMatch(record -> days[record] % DAY != 0)) {
            return false;
        }
        worded.stream().forEach(record -> seconds[record] += days[record]);
        notes.remarks.add("the times are times of day on the dates in " + Notes.quoted(field.label()));
        return true;
    }

    private void warnOfMidnight(double[] seconds) {
        int[] records = worded.stream().toArray();
        for (int i = 1; i < records.length; i++) {
            double before = seconds[records[i - 1]];
            double now = seconds[records[i]];
            if (before < DAY
                    && before - now > DAY / 2
                    && now < seconds[records[0]]
                    && text(records[i]).contains(":")) {
                notes.warnings.add(
                        table.place(records[i], table.time()) + ": the time falls back to " + text(records[i])
                                + " and is read as early. If the clock passed midnight, add the dates or count on past 24 hours.");
                return;
            }
        }
    }

    private InputException error(int record, String cause) {
        return table.error(record, table.time(), cause);
    }
}
