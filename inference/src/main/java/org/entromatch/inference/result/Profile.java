package org.entromatch.inference.result;

import java.util.List;
import java.util.Locale;
import org.entromatch.common.internal.Numbers;

/**
 * The objective's maximum over the other parameters, as one parameter is moved.
 *
 * @param points ascending in that parameter
 */
public record Profile(String parameter, double best, End lower, End upper, List<Point> points) {
    /**
     * One such maximum.
     *
     * @param drop how far the objective lies below its peak
     * @param parameters all of them, in the units as written
     */
    public record Point(double objective, double drop, double[] parameters) {}

    /** One end of the interval. */
    public record End(Kind kind, double value) {}

    /** Why an interval ends. */
    public enum Kind {
        /** The profile falls through the threshold there. */
        CLOSED,
        /** It was still above the threshold near the parameter's bound, or far out; the value is that bound. */
        OPEN,
        /** The model could not be solved beyond the value, and the interval may go on. */
        FAILED;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public String sentence() {
        String from = Numbers.rounded(lower.value(), 4);
        String to = Numbers.rounded(upper.value(), 4);
        if (lower.kind() == Kind.FAILED || upper.kind() == Kind.FAILED) {
            return parameter + " can lie anywhere from " + from + " to " + to
                    + ", and perhaps beyond, where the model could not be solved.";
        }
        if (lower.kind() == Kind.OPEN) {
            return upper.kind() == Kind.OPEN
                    ? parameter
                            + " is not identified: other parameters make up for any value that was tried, or it has no effect."
                    : parameter + " is bounded only from above, by " + to + ".";
        }
        return upper.kind() == Kind.OPEN
                ? parameter + " is bounded only from below, by " + from + "."
                : parameter + " is identified: from " + from + " to " + to + ".";
    }
}
