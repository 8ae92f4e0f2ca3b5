package org.entromatch.datasets.internal.table;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** The ways that people write a number, or the lack of one. */
public final class Numerals {
    private static final String EXPONENT = "([eE][+-]?\\d+)?";
    private static final Pattern WITH_POINT = Pattern.compile(
            "[+-]?(\\d+|[1-9]\\d{0,2}([, ']\\d{3})+|[1-9]\\d?(,\\d\\d)+,\\d{3}|(?=\\.\\d))(\\.\\d*)?" + EXPONENT);
    private static final Pattern WITH_COMMA =
            Pattern.compile("[+-]?(\\d+|[1-9]\\d{0,2}([. ']\\d{3})+)(,\\d+)?" + EXPONENT);
    private static final Pattern EITHER = Pattern.compile("[+\\-−–]?[1-9]\\d{0,2}[.,]\\d{3}");
    private static final Set<String> MISSING =
            Set.of("", "na", "nan", "-nan", "n/a", "#n/a", "#na", "n.a.", "<na>", "null", "#nv");
    private static final Pattern OFF_SCALE = Pattern.compile(
            "(?i)#?(ovrflo?w|ovfl?|over( ?(flow|range|load))?|under( ?(flow|range))?|sat(\\.|urated)?|out of range|oor"
                    + "|range\\?|invalid|masked|low|high|blq|bloq|bdl|n\\.?d\\.?)|[?*]+|##+|[-–—]+|\\*[\\d.,]+\\*"
                    + "|[<>≤≥]=? ?(-?[\\d.,]+(&[<>]=-?[\\d.,]+)?|l?lo[dq]|uloq|min|max)|#(div/0!|value!|num!|ref!|name\\?|null!)");
    private static final int LONGEST = 400;

    private Numerals() {}

    public static boolean isMissing(String text) {
        return text.length() < 5 && MISSING.contains(text.toLowerCase(Locale.ROOT));
    }

    /** Whether an instrument or a spreadsheet wrote this in place of a value that it could not give. */
    public static boolean isOffScale(String text) {
        return OFF_SCALE.matcher(text).matches();
    }

    public static boolean isNumber(String text) {
        return isPlain(text, '.') || !Double.isNaN(parse(text));
    }

    /** Whether its one mark could part either decimals or thousands, as in {@code 1,234}. */
    public static boolean isAmbiguous(String text) {
        int mark = text.length() - 4;
        return mark > 0
                && mark <= 4
                && (text.charAt(mark) == '.' || text.charAt(mark) == ',')
                && EITHER.matcher(text).matches();
    }

    /** The number under whichever decimal mark fits, the point first; NaN if neither does. */
    public static double parse(String text) {
        if (text.indexOf(',') >= 0 && !isAmbiguous(text) && isPlain(text, ',')) {
            return parse(text, ',');
        }
        double value = parse(text, '.');
        return Double.isNaN(value) ? parse(text, ',') : value;
    }

    /** The number under the given decimal mark, or NaN. */
    public static double parse(String text, char mark) {
        if (isPlain(text, mark)) {
            return Double.parseDouble(text.replace(mark, '.'));
        }
        if (text.isEmpty() || text.length() > LONGEST || Character.isLetter(text.charAt(0))) {
            return Double.NaN;
        }
        StringBuilder tidy = new StringBuilder();
        for (int i = text.charAt(0) == '\'' ? 1 : 0; i < text.length(); i++) {
            tidy.append(ascii(text.charAt(i)));
        }
        if (!(mark == '.' ? WITH_POINT : WITH_COMMA).matcher(tidy).matches()) {
            return Double.NaN;
        }
        String digits = tidy.toString().replace(" ", "").replace("'", "").replace(mark == '.' ? "," : ".", "");
        return Double.parseDouble(digits.replace(mark, '.'));
    }

    private static char ascii(char c) {
        return switch (c) {
            case '−', '–', '‐', '‑' -> '-';
            case '．' -> '.';
            case '’' -> '\'';
            case 'D', 'd' -> 'e';
            default ->
                Character.isSpaceChar(c) ? ' ' : Character.isDigit(c) ? (char) ('0' + Character.digit(c, 10)) : c;
        };
    }

    /** Digits with a sign and one inner mark at most: nearly every cell, so it is spared the patterns. */
    private static boolean isPlain(String text, char mark) {
        int first = text.startsWith("-") ? 1 : 0;
        int marks = 0;
        for (int i = first; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == mark && i > first && i < text.length() - 1) {
                marks++;
            } else if (c < '0' || c > '9') {
                return false;
            }
        }
        return text.length() > first && marks <= 1;
    }
}
