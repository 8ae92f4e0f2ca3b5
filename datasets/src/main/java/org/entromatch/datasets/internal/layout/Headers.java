package org.entromatch.datasets.internal.layout;

import java.text.Normalizer;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.entromatch.common.internal.files.Csv;

/** What headers mean, whatever their case, spacing and units. */
final class Headers {
    static final int NOT_TIME = Integer.MAX_VALUE;
    /** The last rank that says time in so many words; {@code t}, {@code hours} and {@code date} come after. */
    static final int PLAIN_TIME = 2;

    static final Pattern CELL = Pattern.compile(
            "cells?id|cell|cell(label|name)|(track|trajectory|trace)(id|no|nr|number|index)?|trackobjectslabel\\d*");
    /** In a table of doses. */
    static final Pattern SUBJECT = Pattern.compile(CELL.pattern() + "|id|u?subj(ect)?(id)?");

    static final Pattern CELL_NUMBER =
            Pattern.compile("cell(no|nr|num|number|index|idx)|id|(object|roi)(no|nr|number)");
    /** These may also label a sample of many cells, or number the cells afresh at each time. */
    static final Pattern PERHAPS_CELL = Pattern.compile(CELL_NUMBER.pattern() + "|zelle"
            + "|(well|individual|subject|series|particle|object|roi|path|animal|mouse|patient)(id|no|nr|number)?");

    static final Pattern REPLICATE = Pattern.compile("(rep|replicate|sample|run)(id|no|nr|num|number)?");
    static final Pattern CONDITION = Pattern.compile("(condition|cond|treatment)(id|name)?");
    static final Pattern OBSERVABLE = Pattern.compile(
            "(observable|variable|species|channel|gene|measure|readout|analyte|marker|quantity)(id|name)?|name|var|obs");
    static final Pattern VALUE = Pattern.compile("value|values|val|measurement");
    static final Pattern COUNT = Pattern.compile("n|count|cells|ncells|numcells|samplesize");

    private static final Pattern UNIT =
            Pattern.compile("(.+?)\\s*(?:\\(([^()]*)\\)|\\[([^\\[\\]]*)\\]|(?: /|, | in )\\s*(\\S+))");
    private static final Pattern SEPARATORS = Pattern.compile("[^\\p{L}\\p{N}]+");
    private static final Pattern TIME_AND_UNIT = Pattern.compile(
            "(time|elapsedtime|timeelapsed|elapsed|reltime|relativetime|timepoints?|times|runtime|positiont|zeit|temps|tiempo|tempo|t|)"
                    + "(?:in)?(ms|s|secs?|seconds?|mins?|minutes?|h|hrs?|hours?|d|days?|weeks?|years?|h?hmm(?:ss)?|mmss|)");
    private static final Pattern DATE = Pattern.compile("date|datetime|dateandtime|timestamp|datum");
    private static final Pattern TEMPERATURE = Pattern.compile(
            "(?s)temp(erature?)?(?!\\p{L}).*|t ?â?[°º˚¡ø?\\uFFFD].*|t ?[(\\[].?[ck][)\\]]|(.*[(\\[] ?)?[°º] ?[cf][)\\]]?");
    private static final Pattern COUNTER = Pattern.compile(
            "(cycles?|kineticread|read|reading|frame|step|row|zyklus)(no|nr|num|number|index)?|index|no|nr|unnamed0");
    private static final Pattern SUMMARY = Pattern.compile(
            "(grand|sub)?totals?|sum|mean|average|avg|median|sd|std|stdev|stddev|sem|cv|min|max|minimum|maximum|count|n"
                    + "|summe|mittelwert");

    private static final Set<String> TOTALS =
            Set.of("total", "total:", "totals", "grand total", "sum", "mean", "average");
    private static final Pattern TIME_PHRASE = Pattern.compile(
            "(?i)time[ _.](after|since|post|from|of)[ _.-].*|(incubation|induction|sampling|culture|experiment)[ _.]time");

    private Headers() {}

    /** Without a comment sign, and on one line. */
    static String tidy(String header) {
        return Csv.unguarded(header).replaceFirst("^(#+|%|//)\\s*(?=\\S)", "").replaceAll("[\\s\\h]+", " ");
    }

    static String caseless(String header) {
        return Normalizer.normalize(header, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
    }

    /** Letters and digits alone. */
    static String squashed(String header) {
        return SEPARATORS.matcher(caseless(header)).replaceAll("");
    }

    static String withoutUnit(String header) {
        Matcher unit = UNIT.matcher(header);
        return unit.matches() ? unit.group(1) : header;
    }

    static boolean means(Pattern meaning, String header) {
        return meaning.matcher(squashed(withoutUnit(header))).matches();
    }

    /** How surely a header names the time: the lower, the surer. */
    static int timeRank(String header) {
        if (header.isEmpty() || header.length() > 60 || Character.isDigit(header.charAt(0)) || isTemperature(header)) {
            return NOT_TIME;
        }
        String name = squashed(withoutUnit(header));
        Matcher time = TIME_AND_UNIT.matcher(name);
        if (name.isEmpty() || !time.matches()) {
            return DATE.matcher(name).matches()
                    ? 5
                    : TIME_PHRASE.matcher(withoutUnit(header)).matches() ? 4 : NOT_TIME;
        }
        return switch (time.group(1)) {
            case "time" -> squashed(header).equals("time") ? 0 : 1;
            case "t" -> name.length() == 1 || !Character.isLetter(header.charAt(1)) ? 3 : NOT_TIME;
            case "" -> name.length() > 2 ? 4 : header.equals("h") || name.equals("hr") ? 6 : NOT_TIME;
            default -> 2;
        };
    }

    /** The unit or clock pattern in a time column's header, squashed; or empty. */
    static String timeUnit(String header) {
        String bracketed =
                squashed(header.substring(withoutUnit(header).length())).replaceFirst("^in", "");
        Matcher time = TIME_AND_UNIT.matcher(squashed(header));
        return bracketed.isEmpty() && time.matches() ? time.group(2) : bracketed;
    }

    /** What a column of labels calls the things that it tells apart. */
    static String noun(String header, boolean ofDoses) {
        String name = squashed(header);
        return Stream.of("subject", "patient", "individual", "animal", "well", "household")
                .filter(name::contains)
                .findFirst()
                .orElse(ofDoses && !name.contains("cell") ? "subject" : "cell");
    }

    static boolean isDate(String header) {
        return means(DATE, header);
    }

    static boolean isTemperature(String header) {
        return TEMPERATURE.matcher(header.toLowerCase(Locale.ROOT)).matches();
    }

    /** Whether it heads what instruments record beside their series. */
    static boolean isHousekeeping(String header) {
        return isTemperature(header)
                || header.equals("#")
                || means(COUNTER, header)
                || timeRank(header) < 6
                || DatePart.headed(header).isPresent();
    }

    /** A narrower {@link #isSummary}, quick enough for every row. */
    static boolean isTotal(String label) {
        return label.length() < 12 && TOTALS.contains(label.toLowerCase(Locale.ROOT));
    }

    static boolean isSummary(String label) {
        return means(SUMMARY, label);
    }
}
