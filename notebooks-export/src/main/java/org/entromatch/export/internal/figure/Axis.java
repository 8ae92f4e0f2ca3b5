package org.entromatch.export.internal.figure;

import java.util.Arrays;
import java.util.List;
import org.entromatch.common.internal.Numbers;

/**
 * One axis of a panel.
 *
 * @param low its start, or NaN to follow the data; likewise {@code high}
 * @param categories the names of positions 0, 1, and so on, in place of numbers
 */
public record Axis(String title, Kind kind, double low, double high, List<String> categories) {
    /** How it is marked. */
    public enum Kind {
        LINEAR,
        WHOLE_NUMBERS,
        LOGARITHMIC,
        UNMARKED
    }

    public static Axis linear(String title) {
        return of(title, Kind.LINEAR);
    }

    public static Axis linearOrLog(String title, boolean logarithmic) {
        return of(title, logarithmic ? Kind.LOGARITHMIC : Kind.LINEAR);
    }

    /** Logarithmic if the values are positive and span more than two decades. */
    public static Axis suiting(String title, double[] values) {
        var range = Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
        return linearOrLog(title, range.getMin() > 0 && range.getMax() > 100 * range.getMin());
    }

    public static Axis wholeNumbers(String title) {
        return of(title, Kind.WHOLE_NUMBERS);
    }

    public static Axis unmarked(String title) {
        return of(title, Kind.UNMARKED);
    }

    /** A density's height says little, so it starts at zero and has no numbers. */
    /** For a single time it has no scale, and names that time. */
    public static Axis time(double[] times) {
        return times.length > 0 && Arrays.stream(times).allMatch(time -> time == times[0])
                ? unmarked("time " + Numbers.rounded(times[0], 6))
                : linear("time");
    }

    public static Axis density() {
        return unmarked("density").between(0, Double.NaN);
    }

    /** On a vertical axis the first name is at the top. */
    public static Axis named(List<String> names) {
        return new Axis("", Kind.LINEAR, -0.6, names.size() - 0.4, List.copyOf(names));
    }

    private static Axis of(String title, Kind kind) {
        return new Axis(title, kind, Double.NaN, Double.NaN, List.of());
    }

    public Axis between(double from, double to) {
        return new Axis(title, kind, from, to, categories);
    }

    public boolean isLogarithmic() {
        return kind == Kind.LOGARITHMIC;
    }
}
