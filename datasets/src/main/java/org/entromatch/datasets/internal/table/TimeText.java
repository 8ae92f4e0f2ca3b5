package org.entromatch.datasets.internal.table;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A time that is written as more than a bare number. */
public sealed interface TimeText {
    /** A length of time, such as {@code 600s} or {@code 1:30:00}. The unit is null unless it names exactly one. */
    record Span(double seconds, double amount, @Nullable Unit unit) implements TimeText {}

    /** {@code 1:30}, in hours or in minutes. */
    record ShortClock(double sixtieths) implements TimeText {}

    /** Seconds since 1970 under each order of day and month; NaN for an order that gives no date. */
    record Instant(double dayFirst, double monthFirst) implements TimeText {}

    /**
     * A week of a year, such as {@code 2020-W53}, and a day of it from 1 to 7.
     *
     * @param lettered false for {@code 2020-03}, which may as well be a month
     */
    record Week(int year, int number, int day, boolean lettered) implements TimeText {}

    /** A unit of time. */
    enum Unit {
        MS(1e-3, "ms|msec|milliseconds?"),
        S(1, "s|secs?|seconds?|sek|sekunden"),
        MIN(60, "m|mins?|minutes?|minuten"),
        H(3600, "h|hrs?|hours?|std|stunden"),
        D(86_400, "d|days?|tage?"),
        WK(604_800, "wks?|weeks?");

        private final double seconds;
        private final Pattern names;

        Unit(double seconds, String names) {
            this.seconds = seconds;
            this.names = Pattern.compile(names, Pattern.CASE_INSENSITIVE);
        }

        public double seconds() {
            return seconds;
        }

        public static @Nullable Unit named(String word) {
            for (Unit unit : values()) {
                if (unit.names.matcher(word).matches()) {
                    return unit;
                }
            }
            return null;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    static @Nullable TimeText parse(String text) {
        return Syntax.parse(text);
    }

    /** Whether the text can stand for a time, a bare number included. */
    static boolean isTime(String text) {
        return Numerals.isNumber(text) || parse(text) != null;
    }

    /** The patterns behind {@link #parse}. */
    final class Syntax {
        private static final String SECONDS = "([0-5]\\d(?:[.,]\\d+)?)";
        private static final Pattern CLOCK =
                Pattern.compile("(?:(\\d+)(?:\\.|:| ?d(?:ays?)?,? ?))?(\\d+):([0-5]?\\d):" + SECONDS);
        private static final Pattern SHORT_CLOCK = Pattern.compile("(\\d+):" + SECONDS);
        private static final Pattern AMOUNT = Pattern.compile("(\\d+(?:[.,]\\d+)*) ?([a-z]+)\\.?,? ?");
        private static final Pattern COUNTED = Pattern.compile("(day|hour|week) ?(\\d+)");
        private static final Pattern DATE = Pattern.compile(
                "(?:[a-z]+day,? |(?:mon|tue|wed|thu|fri|sat|sun),? )?"
                        + "(\\d{1,4}|[a-z]{3,9})(?:[-/ ]|\\. ?)(\\d{1,2}|[a-z]{3,9})(?:[-/ ]|[.,] ?)(\\d{1,4})(?:(?:t|,? )(.+))?");
        private static final Pattern WEEK = Pattern.compile(
                "([12]\\d{3})(?:[-_/ ]?k?(w) ?(0?[1-9]|[1-4]\\d|5[0-3])(?:-([1-7]))?|-(0[1-9]|[1-4]\\d|5[0-3]))");
        private static final Pattern TIME_OF_DAY = Pattern.compile(
                "([01]?\\d|2[0-4]):([0-5]\\d)(?::" + SECONDS + ")? ?([ap]m)? ?(z|utc|gmt|[+-]\\d\\d(?::?\\d\\d)?)?");
        private static final List<String> MONTHS =
                List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");
        private static final int LONGEST = 60;

        private Syntax() {}

        private static @Nullable TimeText parse(String written) {
            if (written.length() > LONGEST || written.chars().noneMatch(Character::isDigit)) {
                return null;
            }
            String text =
                    written.toLowerCase(Locale.ROOT).replaceAll("\\h+", " ").replace('−', '-');
            Matcher week = WEEK.matcher(text);
            if (week.matches()) {
                boolean lettered = week.group(2) != null;
                return new Week(
                        (int) number(week.group(1)),
                        (int) number(week.group(lettered ? 3 : 5)),
                        Math.max(1, (int) number(week.group(4))),
                        lettered);
            }
            int sign = text.startsWith("-") ? -1 : 1;
            String unsigned = sign < 0 ? text.substring(1) : text;
            Matcher clock = CLOCK.matcher(unsigned);
            if (clock.matches()) {
                double hours = 24 * number(clock.group(1)) + number(clock.group(2));
                return new Span(sign * (3600 * hours + 60 * number(clock.group(3)) + number(clock.group(4))), 0, null);
            }
            Matcher pair = SHORT_CLOCK.matcher(unsigned);
            if (pair.matches()) {
                return new ShortClock(sign * (60 * number(pair.group(1)) + number(pair.group(2))));
            }
            Matcher counted = COUNTED.matcher(unsigned);
            Span span = span(counted.matches() ? counted.group(2) + counted.group(1) : unsigned, sign);
            return span != null ? span : instant(text);
        }

        private static @Nullable Span span(String text, int sign) {
            Matcher part = AMOUNT.matcher(text.startsWith("pt") ? text.substring(2) : text);
            Span span = null;
            while (part.lookingAt()) {
                Unit unit = Unit.named(part.group(2));
                double amount = sign * Numerals.parse(part.group(1));
                boolean unclear = part.group(1).contains(",") && Numerals.isAmbiguous(part.group(1));
                if (unit == null || unclear || Double.isNaN(amount)) {
                    return null;
                }
                double seconds = amount * unit.seconds();
                span = span == null ? new Span(seconds, amount, unit) : new Span(span.seconds() + seconds, 0, null);
                part.region(part.end(), part.regionEnd());
            }
            return part.regionStart() == part.regionEnd() ? span : null;
        }

        private static @Nullable Instant instant(String text) {
            Matcher date = DATE.matcher(text);
            double dayFirst;
            double monthFirst;
            if (date.matches()) {
                String first = date.group(1);
                String second = date.group(2);
                String third = date.group(3);
                double time = date.group(4) == null ? 0 : timeOfDay(date.group(4));
                if (first.matches("\\d{4}")) {
                    dayFirst = midnight(first, second, third) + time;
                    monthFirst = dayFirst;
                } else {
                    dayFirst = midnight(third, second, first) + time;
                    monthFirst = text.startsWith(first + ".") ? Double.NaN : midnight(third, first, second) + time;
                }
            } else {
                dayFirst = timeOfDay(text);
                monthFirst = dayFirst;
            }
            return Double.isNaN(dayFirst) && Double.isNaN(monthFirst) ? null : new Instant(dayFirst, monthFirst);
        }

        private static double midnight(String year, String month, String day) {
            if (!day.matches("\\d\\d?") || (year.length() != 2 && year.length() != 4)) {
                return Double.NaN;
            }
            try {
                LocalDate date = LocalDate.of(
                        Integer.parseInt(year) + (year.length() == 2 ? 2000 : 0),
                        Character.isDigit(month.charAt(0))
                                ? Integer.parseInt(month)
                                : MONTHS.indexOf(month.substring(0, 3)) + 1,
                        Integer.parseInt(day));
                return date.toEpochDay() * Unit.D.seconds();
            } catch (DateTimeException noSuchDay) {
                return Double.NaN;
            }
        }

        private static double timeOfDay(String text) {
            Matcher time = TIME_OF_DAY.matcher(text);
            if (!time.matches()) {
                return Double.NaN;
            }
            double hour = number(time.group(1));
            if (time.group(4) != null) {
                hour = hour % 12 + (time.group(4).equals("pm") ? 12 : 0);
            }
            String zone = time.group(5);
            try {
                int offset = zone == null || Character.isLetter(zone.charAt(0))
                        ? 0
                        : ZoneOffset.of(zone).getTotalSeconds();
                return 3600 * hour + 60 * number(time.group(2)) + number(time.group(3)) - offset;
            } catch (DateTimeException noSuchZone) {
                return Double.NaN;
            }
        }

        private static double number(@Nullable String digits) {
            return digits == null ? 0 : Double.parseDouble(digits.replace(',', '.'));
        }
    }
}
