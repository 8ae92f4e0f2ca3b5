package org.entromatch.cli;

import java.math.BigDecimal;
import java.util.Iterator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A line of output in the manual. A printed line must have its words, and its numbers to within Monte Carlo error. */
record ShownLine(String text) {
    private static final Pattern NUMBER = Pattern.compile("(?<![\\w.])-?\\d+(\\.\\d+)?");

    /** Results are printed to two digits of their sd, so this is some tenths of an sd. */
    private static final double LAST_DIGITS = 30;

    private static final double SHARE = 0.2;
    private static final double FEWEST_LAST_DIGITS = 2;

    /** The manual may leave out the end of a line, and marks that with dots. */
    boolean matches(String coloured) {
        String printed = coloured.replaceAll("\\e\\[[0-9;]*m", "");
        String shown = text.replaceFirst(" +\\.\\.\\.$", "");
        if (!wording(printed).startsWith(wording(shown))) {
            return false;
        }
        Iterator<BigDecimal> found = numbers(printed).iterator();
        return numbers(shown).allMatch(number -> isNear(found.next().doubleValue(), number));
    }

    private static boolean isNear(double found, BigDecimal shown) {
        double digit = shown.ulp().doubleValue();
        double allowed = Math.max(
                FEWEST_LAST_DIGITS * digit,
                Math.min(LAST_DIGITS * digit, SHARE * shown.abs().doubleValue()));
        return Math.abs(found - shown.doubleValue())
                <= (shown.scale() == 0 ? SHARE * shown.abs().doubleValue() : allowed);
    }

    private static Stream<BigDecimal> numbers(String line) {
        return NUMBER.matcher(line).results().map(found -> new BigDecimal(found.group()));
    }

    private static String wording(String line) {
        return NUMBER.matcher(line).replaceAll("#").replaceAll(" +", " ").strip();
    }
}
