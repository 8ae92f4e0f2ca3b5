package org.entromatch.datasets.internal.layout;

import java.util.regex.Pattern;
import org.entromatch.datasets.internal.table.TimeText;
import org.jspecify.annotations.Nullable;

/** Reads the times under one header, which may show that {@code 20200331}, {@code 202053} or {@code 2020-03} is a date. */
final class Dates {
    private static final Pattern OF_WEEKS = Pattern.compile(".*(week|woche|semaine|semana).*|kw");
    private static final Pattern OF_DAYS = Pattern.compile(".*(date|datum|fecha|day|month).*");
    private static final Pattern PACKED_WEEK = Pattern.compile("((?:19|20)\\d\\d)(0[1-9]|[1-4]\\d|5[0-3])");
    private static final Pattern PACKED_DAY = Pattern.compile("((?:19|20)\\d\\d)(0[1-9]|1[0-2])([0-3]\\d)");

    private final boolean ofWeeks;
    private final boolean named;

    Dates(String header) {
        ofWeeks = OF_WEEKS.matcher(Headers.squashed(header)).matches();
        named = ofWeeks || OF_DAYS.matcher(Headers.squashed(header)).matches();
    }

    /** Whether the header speaks of dates at all. */
    boolean isNamed() {
        return named;
    }

    /** Whether a text that looks like a bare number is a date. */
    boolean isPacked(String text) {
        return named
                && (PACKED_DAY.matcher(text).matches()
                        || (ofWeeks && PACKED_WEEK.matcher(text).matches()));
    }

    @Nullable
    TimeText parse(String text) {
        if (isPacked(text)) {
            return TimeText.parse(
                    text.length() == "yyyyww".length()
                            ? PACKED_WEEK.matcher(text).replaceFirst("$1-W$2")
                            : PACKED_DAY.matcher(text).replaceFirst("$1-$2-$3"));
        }
        TimeText time = TimeText.parse(text);
        return time instanceof TimeText.Week week && !week.lettered() && !ofWeeks ? TimeText.parse(text + "-01") : time;
    }

    /** Whether a text names a day or a week, and not just a time of day. */
    boolean isDate(String text) {
        TimeText time = parse(text);
        return time instanceof TimeText.Week
                || (time instanceof TimeText.Instant instant
                        && !(Math.abs(instant.dayFirst()) <= 2 * TimeText.Unit.D.seconds()));
    }
}
