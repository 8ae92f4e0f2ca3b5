package org.entromatch.datasets.internal.layout;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.WeekFields;
import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.entromatch.datasets.internal.table.TimeText;
import org.entromatch.datasets.internal.table.TimeText.Week;

/** The two ways to number a year's weeks. They differ in the day that a week begins on, and so in which years have 53. */
enum WeekNumbering {
    ISO(DayOfWeek.MONDAY),
    CDC(DayOfWeek.SUNDAY);

    /** Both give a week to the year that has most of its days. */
    private static final int MOST_DAYS = 4;

    private static final int LEAP_WEEK = 53;

    private final DayOfWeek first;

    WeekNumbering(DayOfWeek first) {
        this.first = first;
    }

    /** One that has all these weeks, and under which the fewest turns of the year lack their week 53. */
    static Optional<WeekNumbering> fitting(Collection<Week> weeks) {
        return Stream.of(values())
                .filter(numbering -> weeks.stream().allMatch(numbering::has))
                .min(Comparator.comparingLong(numbering -> numbering.skipped(weeks)));
    }

    boolean has(Week week) {
        return week.number() < LEAP_WEEK || isLong(week.year());
    }

    private boolean isLong(int year) {
        return start(year).plusWeeks(LEAP_WEEK).equals(start(year + 1));
    }

    private long skipped(Collection<Week> weeks) {
        Set<Integer> continued = years(weeks, 1);
        Set<Integer> complete = years(weeks, LEAP_WEEK);
        return years(weeks, LEAP_WEEK - 1).stream()
                .filter(year -> isLong(year) && continued.contains(year + 1) && !complete.contains(year))
                .count();
    }

    private static Set<Integer> years(Collection<Week> weeks, int number) {
        return weeks.stream()
                .filter(week -> week.number() == number)
                .map(Week::year)
                .collect(Collectors.toSet());
    }

    private LocalDate start(int year) {
        return LocalDate.of(year, 1, MOST_DAYS)
                .with(WeekFields.of(first, MOST_DAYS).dayOfWeek(), 1);
    }

    TimeText.Instant instant(Week week) {
        LocalDate day = start(week.year()).plusWeeks(week.number() - 1L).plusDays(week.day() - 1L);
        double seconds = day.toEpochDay() * TimeText.Unit.D.seconds();
        return new TimeText.Instant(seconds, seconds);
    }
}
