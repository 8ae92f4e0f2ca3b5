package org.entromatch.datasets.internal.layout;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.entromatch.datasets.internal.course.Covariate;
import org.jspecify.annotations.Nullable;

/** What the reader has to say beside the data. */
final class Notes {
    private static final int LISTED = 8;
    private static final int QUOTED = 60;

    final Set<String> remarks = new LinkedHashSet<>();
    final Set<String> leftOut = new LinkedHashSet<>();
    final Set<String> warnings = new LinkedHashSet<>();

    final List<Covariate> covariates = new ArrayList<>();

    /** What the data call one of those that they track. */
    String noun = "cell";

    /** Why the table cannot be read. It matters only if that table is chosen. */
    @Nullable
    String fault;

    /** Where times are dates: the second that counts as time 0, and the seconds in a unit. */
    double origin = Double.NaN;

    double unit = Double.NaN;

    /** Whether the table has no time of its own. */
    boolean timeless;

    /** Whether each time stands once for several rows. */
    boolean timeStandsOnce;

    /** Whether its rows are known to be of different cells. */
    boolean rowsAreCells;

    void add(Notes other) {
        remarks.addAll(other.remarks);
        leftOut.addAll(other.leftOut);
        warnings.addAll(other.warnings);
    }

    /** A user's text, short and harmless enough for a terminal. */
    static String brief(String text) {
        String line = text.replaceAll("\\p{Cc}", " ");
        return line.length() > QUOTED ? line.substring(0, QUOTED) + "..." : line;
    }

    static String quoted(String text) {
        return "'" + brief(text) + "'";
    }

    static String list(Collection<String> items) {
        String first = items.stream().limit(LISTED).map(Notes::brief).collect(Collectors.joining(", "));
        return items.size() > LISTED ? first + " and " + (items.size() - LISTED) + " more" : first;
    }

    static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
