package org.entromatch.datasets.internal.layout;

import java.time.LocalDate;
import java.time.temporal.IsoFields;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.datasets.internal.table.Grid;
import org.entromatch.datasets.internal.table.Numerals;
import org.entromatch.datasets.internal.table.TimeText;

/**
 * Finds a table whose time is a day of the calendar. A date beats its own parts, whose headers would pass for the time,
 * and the parts alone make a date.
 */
final class CalendarColumns {
    private static final int LONGEST_PREAMBLE = 100;
    private static final int SAMPLE = 20;

    private final Grid grid;
    private final Hints hints;
    private final Set<String> names;
    private final int header;
    private final Map<DatePart, Integer> parts = new EnumMap<>(DatePart.class);
    private final List<Integer> dates = new ArrayList<>();

    /** The other columns that could be the time. */
    private final List<Integer> rivals = new ArrayList<>();

    private CalendarColumns(Grid grid, Hints hints, Set<String> names, int header) {
        this.grid = grid;
        this.hints = hints;
        this.names = names;
        this.header = header;
        for (int column = 0; column < grid.width(header); column++) {
            String name = name(column);
            var reader = new Dates(name);
            Optional<DatePart> part = DatePart.headed(name);
            if (hints.columns().containsValue(name)) {
                continue;
            }
            if (reader.isNamed() && holds(column, reader::isDate)) {
                dates.add(column);
            } else if (part.isPresent() && holds(column, part.get()::fits)) {
                parts.putIfAbsent(part.get(), column);
            } else if (Headers.timeRank(name) != Headers.NOT_TIME
                    && !names.contains(name)
                    && holds(column, TimeText::isTime)) {
                rivals.add(column);
            }
        }
    }

    /** The tables that have a date's parts. */
    static List<Table> withParts(Grid grid, Hints hints, Set<String> names) {
        return first(grid, hints, names, CalendarColumns::withParts);
    }

    /** Those with a date under a header that only mentions one, such as {@code report_date}. */
    static List<Table> withDate(Grid grid, Hints hints, Set<String> names) {
        return first(grid, hints, names, found -> found.dates.isEmpty() ? List.of() : found.byDate());
    }

    private static List<Table> first(
            Grid grid, Hints hints, Set<String> names, Function<CalendarColumns, List<Table>> read) {
        if (hints.columns().containsKey("time") || hints.timeRuns() == Hints.Direction.ACROSS) {
            return List.of();
        }
        for (int row = 0; row < Math.min(grid.rows(), LONGEST_PREAMBLE); row++) {
            List<String> cells = grid.filled(row);
            List<Table> tables = cells.size() > 1 && cells.stream().noneMatch(TimeText::isTime)
                    ? read.apply(new CalendarColumns(grid, hints, names, row))
                    : List.of();
            if (!tables.isEmpty()) {
                return tables;
            }
        }
        return List.of();
    }

    private String name(int column) {
        return Headers.tidy(grid.cell(header, column));
    }

    private IntStream rows(int column) {
        return IntStream.range(header + 1, grid.rows())
                .filter(row -> !grid.isComment(row) && !grid.cell(row, column).isEmpty());
    }

    /** Whether most of a column's first cells pass, which leaves room for units, a total or a slip. */
    private boolean holds(int column, Predicate<String> test) {
        List<String> cells = rows(column)
                .limit(SAMPLE)
                .mapToObj(row -> grid.cell(row, column))
                .toList();
        return 2 * cells.stream().filter(test).count() > cells.size();
    }

    private boolean has(DatePart... wanted) {
        return Stream.of(wanted).allMatch(parts::containsKey);
    }

    private List<Table> withParts() {
        boolean hasDay = has(DatePart.YEAR, DatePart.MONTH, DatePart.DAY);
        if (!rivals.isEmpty()) {
            // Times of day stay the time, and take their dates from the new column.
            return hasDay && dates.isEmpty() && holds(rivals.get(0), cell -> cell.contains(":"))
                    ? joined(List.of(DatePart.YEAR, DatePart.MONTH, DatePart.DAY), name(rivals.get(0)))
                    : List.of();
        }
        if (hasDay && (dates.isEmpty() || has(DatePart.HOUR))) {
            return joined(
                    Stream.of(DatePart.YEAR, DatePart.MONTH, DatePart.DAY, DatePart.HOUR, DatePart.MINUTE)
                            .takeWhile(this::has)
                            .toList(),
                    "");
        }
        if (has(DatePart.HOUR) || has(DatePart.MINUTE)) {
            return List.of();
        }
        if (!dates.isEmpty()) {
            boolean own = has(DatePart.YEAR) || has(DatePart.MONTH) || (!parts.isEmpty() && partsRepeatTheDate());
            return own ? byDate() : List.of();
        }
        if (has(DatePart.YEAR, DatePart.WEEK)) {
            return joined(
                    Stream.of(DatePart.YEAR, DatePart.WEEK, DatePart.DAY)
                            .takeWhile(this::has)
                            .toList(),
                    "");
        }
        if (has(DatePart.YEAR, DatePart.MONTH)) {
            return joined(List.of(DatePart.YEAR, DatePart.MONTH), "");
        }
        if (has(DatePart.MONTH, DatePart.DAY) && differs(DatePart.MONTH)) {
            throw new InputException(
                    grid.place(header)
                            + ": the months and days have no year. Add a column 'year', or if the day alone is the time, say so with `column(time=HEADER)`.");
        }
        return List.of();
    }

    private boolean differs(DatePart part) {
        int column = parts.getOrDefault(part, -1);
        return rows(column)
                        .mapToObj(row -> grid.cell(row, column))
                        .filter(part::fits)
                        .distinct()
                        .count()
                > 1;
    }

    private List<Table> byDate() {
        int column = dates.stream()
                .filter(each -> Headers.isDate(name(each)))
                .findFirst()
                .orElse(dates.get(0));
        return read(grid, name(column));
    }

    /** A day or week of the study is the time itself, and so is one of the calendar that never starts again. */
    private boolean partsRepeatTheDate() {
        return Stream.<ToDoubleFunction<TimeText.Instant>>of(TimeText.Instant::dayFirst, TimeText.Instant::monthFirst)
                .anyMatch(order -> parts.keySet().stream().allMatch(part -> repeats(part, order)));
    }

    private boolean repeats(DatePart part, ToDoubleFunction<TimeText.Instant> order) {
        int column = parts.getOrDefault(part, -1);
        var reader = new Dates(name(dates.get(0)));
        List<Double> origins = new ArrayList<>();
        for (int row : rows(column).toArray()) {
            double number = part.number(grid.cell(row, column));
            TimeText time = reader.parse(grid.cell(row, dates.get(0)));
            time = time instanceof TimeText.Week week ? WeekNumbering.ISO.instant(week) : time;
            if (time instanceof TimeText.Instant instant && !Double.isNaN(number)) {
                double days = Math.floor(order.applyAsDouble(instant) / TimeText.Unit.D.seconds());
                if (Double.isNaN(days) || !agrees(part, number, LocalDate.ofEpochDay((long) days))) {
                    return false;
                }
                origins.add(days - number * (part == DatePart.WEEK ? 7 : 1));
            }
        }
        return origins.stream().distinct().count() > 1;
    }

    /** The numberings of weeks differ by one at most, around the turn of the year too. */
    private static boolean agrees(DatePart part, double number, LocalDate date) {
        double weeks = Math.abs(number - date.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR));
        return part == DatePart.WEEK ? weeks <= 1 || weeks >= 51 : number == date.getDayOfMonth();
    }

    /** With a further column, in which some parts make a date. That is the time, unless another is named. */
    private List<Table> joined(List<DatePart> used, String time) {
        List<Integer> columns = used.stream().map(parts::get).toList();
        String name = "date (" + columns.stream().map(this::name).collect(Collectors.joining(", ")) + ")";
        int width = grid.width(header);
        Grid dated = grid.changed((row, cells) -> {
            List<String> own =
                    columns.stream().map(column -> grid.cell(row, column)).toList();
            boolean heads = grid.cell(row, columns.get(0)).equals(grid.cell(header, columns.get(0)));
            if (row >= header && (heads || own.stream().anyMatch(Numerals::isNumber))) {
                // Between spaces, a short row is a mistake that padding would hide.
                int lacking = grid.kind() == Grid.Kind.SPACES ? 0 : Math.max(0, width - cells.size());
                cells.addAll(Collections.nCopies(lacking, ""));
                cells.add(Math.min(width, cells.size()), heads ? name : date(used, own));
            }
        });
        return read(dated, time.isEmpty() ? name : time);
    }

    private static String date(List<DatePart> used, List<String> cells) {
        BiFunction<DatePart, String, String> text =
                (part, otherwise) -> used.contains(part) ? part.spelled(cells.get(used.indexOf(part))) : otherwise;
        String year = text.apply(DatePart.YEAR, "");
        if (used.contains(DatePart.WEEK)) {
            return year + "-W" + text.apply(DatePart.WEEK, "")
                    + (used.contains(DatePart.DAY)
                            ? "-" + text.apply(DatePart.DAY, "").replaceFirst("^0", "")
                            : "");
        }
        return year + "-" + text.apply(DatePart.MONTH, "") + "-" + text.apply(DatePart.DAY, "01")
                + (used.contains(DatePart.HOUR)
                        ? " " + text.apply(DatePart.HOUR, "") + ":" + text.apply(DatePart.MINUTE, "00")
                        : "");
    }

    private List<Table> read(Grid cells, String time) {
        List<Table> tables =
                TableFinder.scan(cells.rows(), new NamedTimes(cells, hints.withTime(time), names, true)::startingAt);
        tables.forEach(table -> table.notes().remarks.add("the time is " + Notes.quoted(time)));
        return tables;
    }
}
