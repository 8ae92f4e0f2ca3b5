package org.entromatch.forward.internal.observation;

import org.entromatch.common.internal.Numbers;

/**
 * How a recorded number stands to the measurement: it is the measurement, or only a limit to it.
 *
 * @param farLimit the furthest from the number that the measurement can be; infinite if nothing bounds it there
 */
public record Censoring(Relation relation, double farLimit) {
    public static final Censoring NONE = of(Relation.NONE);

    /** Of the central differences, as a share of an argument's own scale. */
    private static final double STEP = 1e-5;

    /** How the measurement compares with the recorded number. */
    public enum Relation {
        NONE("", 0),
        BELOW("<", -1),
        AT_MOST("<=", -1),
        ABOVE(">", 1),
        AT_LEAST(">=", 1);

        private final String sign;
        private final int side;

        Relation(String sign, int side) {
            this.sign = sign;
            this.side = side;
        }
    }

    /** With no limit on the far side. */
    public static Censoring of(Relation relation) {
        return new Censoring(relation, relation.side < 0 ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY);
    }

    public boolean isLimit() {
        return relation != Relation.NONE;
    }

    public boolean isInterval() {
        return Double.isFinite(farLimit);
    }

    /** What a table writes for a recorded number, such as {@code <1.5}, or {@code <1.5&>=0} for an interval. */
    public String text(double value) {
        return relation.sign + Numbers.exact(value) + (isInterval() ? "&" + beyond().text(farLimit) : "");
    }

    /** -1 where the measurement lies below the limit, 1 where it lies above, and otherwise 0. */
    public int side() {
        return relation.side;
    }

    /** Whether a measurement lies on the censored side of a limit, and not past the far one. */
    public boolean hides(double measurement, double limit) {
        return (side() * (measurement - limit) > 0 || (measurement == limit && includesLimit()))
                && !(side() * (measurement - farLimit) > 0);
    }

    /** Where a continuous stand-in for the family is cut: for counts, midway between two. */
    public double cut(ObservationModel family, double limit) {
        return !isLimit() || !family.isCount() ? limit : Math.floor(lastBelowCut(limit)) + 0.5;
    }

    /** How far the censored range reaches from that cut, on the family's working scale. */
    public double width(ObservationModel family, double limit) {
        return isInterval()
                ? Math.abs(family.scale().apply(cut(family, limit))
                        - family.scale().apply(beyond().cut(family, farLimit)))
                : Double.POSITIVE_INFINITY;
    }

    /** The log density of a recorded value, or the log probability of its range. */
    public double logProbability(ObservationModel family, double value, double[] arguments) {
        if (!isLimit()) {
            return family.logDensity(value, arguments);
        }
        double near = lastBelowCut(value);
        if (isInterval()) {
            double far = beyond().lastBelowCut(farLimit);
            return logBetween(family, Math.min(near, far), Math.max(near, far), arguments);
        }
        return side() < 0 ? family.logCdf(near, arguments) : family.logSurvival(near, arguments);
    }

    /** {@code log P(low < y <= high)}, from the smaller tails, whose difference keeps its digits. */
    public static double logBetween(ObservationModel family, double low, double high, double[] arguments) {
        double upTo = family.logCdf(high, arguments);
        double from = family.logSurvival(low, arguments);
        double whole = Math.min(upTo, from);
        double outside = upTo < from ? family.logCdf(low, arguments) : family.logSurvival(high, arguments);
        return outside < whole ? whole + Math.log(-Math.expm1(outside - whole)) : Double.NEGATIVE_INFINITY;
    }

    /**
     * Sets the derivatives of {@link #logProbability} by the arguments. A tail has none in closed form by a size or by
     * degrees of freedom, so it is differenced.
     */
    public void score(ObservationModel family, double value, double[] arguments, double[] derivatives) {
        if (!isLimit()) {
            family.score(value, arguments, derivatives);
            return;
        }
        for (int i = 0; i < arguments.length; i++) {
            double given = arguments[i];
            boolean isLocation = family.arguments().get(i).magnitude().isEmpty();
            double step = STEP * Math.abs(isLocation ? arguments[arguments.length - 1] : given);
            arguments[i] = given + step;
            double ahead = logProbability(family, value, arguments);
            arguments[i] = given - step;
            double slope = (ahead - logProbability(family, value, arguments)) / (2 * step);
            arguments[i] = given;
            derivatives[i] = Double.isFinite(slope) ? slope : 0;
        }
    }

    /** How the measurement stands to the far limit. */
    private Censoring beyond() {
        return of(side() < 0 ? Relation.AT_LEAST : Relation.AT_MOST);
    }

    private boolean includesLimit() {
        return relation == Relation.AT_MOST || relation == Relation.AT_LEAST;
    }

    private double lastBelowCut(double limit) {
        return relation == Relation.BELOW || relation == Relation.AT_LEAST ? Math.nextDown(limit) : limit;
    }
}
