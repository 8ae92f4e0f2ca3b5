package org.entromatch.datasets.internal.layout;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.entromatch.datasets.internal.table.Grid;

/** Finds times that stand at the end of headers, as in {@code Signal (480) 2 - 0 h 30 min} or {@code GFP_24h}. */
final class HeaderTimes {
    private static final Pattern ENDS_IN_A_SPAN = Pattern.compile(
            "(?i)(.*?[\\s_:=@(\\[-])((?:\\d+(?:[.,]\\d+)? ?(?:ms|s|secs?|mins?|h|hrs?|hours?|d|days?)\\b ?){1,4}|\\d+:\\d\\d:\\d\\d)[)\\]]?");
    private static final int LONGEST = 200;
    private static final int LONGEST_PREAMBLE = 200;

    private HeaderTimes() {}

    static Optional<String> atEnd(String header) {
        return match(header).map(found -> found.group(2).strip());
    }

    private static Optional<Matcher> match(String header) {
        return header.length() > LONGEST
                ? Optional.empty()
                : Optional.of(ENDS_IN_A_SPAN.matcher(Headers.tidy(header))).filter(Matcher::matches);
    }

    /** The grid with such headers cut down to their times, if they differ in nothing but numbers. */
    static Optional<Grid> bare(Grid grid) {
        for (int row = 0; row < Math.min(LONGEST_PREAMBLE, grid.rows()); row++) {
            List<String> starts = grid.filled(row).stream()
                    .flatMap(cell -> match(cell).stream())
                    .map(found -> found.group(1).replaceAll("\\d+\\W*$", ""))
                    .toList();
            if (starts.size() > 1 && Set.copyOf(starts).size() == 1) {
                int header = row;
                return Optional.of(grid.changed((each, cells) ->
                        cells.replaceAll(cell -> each == header ? atEnd(cell).orElse(cell) : cell)));
            }
        }
        return Optional.empty();
    }
}
