package org.entromatch.datasets.internal.layout;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.entromatch.datasets.internal.table.Numerals;
import org.entromatch.datasets.internal.table.TimeText;

/** A part of a date that may have a column of its own. */
enum DatePart {
    YEAR("(epi|iso|mmwr|calendar|report(ing)?)?(year|yr)|jahr", 1000, 2999),
    MONTH("(calendar|report(ing)?)?month|monat", 1, 12),
    WEEK("(epi|iso|mmwr|calendar|report(ing)?)?(week|wk)(no|nr|num|number)?|(kalender)?woche|kw", 0, 53),
    DAY("day(ofmonth)?", 1, 31),
    HOUR("hour|stunde", 0, 24),
    MINUTE("minute", 0, 59);

    private final Pattern header;
    private final int least;
    private final int most;

    DatePart(String header, int least, int most) {
        this.header = Pattern.compile(header);
        this.least = least;
        this.most = most;
    }

    static Optional<DatePart> headed(String text) {
        String name = Headers.squashed(Headers.withoutUnit(text));
        return Stream.of(values())
                .filter(part -> part.header.matcher(name).matches())
                .findFirst();
    }

    /** Whether a cell can be this part. A month may be spelled out, and a week may follow a W. */
    boolean fits(String cell) {
        double number = number(cell);
        return (number >= least && number <= most && number == Math.rint(number))
                || (this == MONTH && Double.isNaN(number) && TimeText.parse("2000-" + spelled(cell) + "-01") != null);
    }

    double number(String cell) {
        return Numerals.parse(this == WEEK ? cell.replaceFirst("^[Ww]", "") : cell);
    }

    /** As it stands in a date. */
    String spelled(String cell) {
        double number = number(cell);
        return number == Math.rint(number) ? String.format(Locale.ROOT, "%02d", (long) number) : cell;
    }
}
