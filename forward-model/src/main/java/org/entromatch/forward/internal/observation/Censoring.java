package org.entromatch.forward.internal.observation;

/** How a recorded number stands to the measurement: it is the measurement, or only a limit to it. */
public enum Censoring {
    NONE("", 0),
    BELOW("<", -1),
    AT_MOST("<=", -1),
    ABOVE(">", 1),
    AT_LEAST(">=", 1);

    /** Of the central differences, as a share of an argument's own scale. */
    private static final double STEP = 1e-5;

    private final String sign;
    private final int side;

    Censoring(String sign, int side) {
        this.sign = sign;
        this.side = side;
    }

    /** What a table writes before the number. */
    public String sign() {
        return sign;
    }

    /** -1 where the measurement lies below the limit, 1 where it lies above, and otherwise 0. */
    public int side() {
        return side;
    }

    /** Whether a measurement lies on the censored side of a limit. */
    public boolean hides(double measurement, double limit) {
        return side * (measurement - limit) > 0 || (measurement == limit && includesLimit());
    }

    /** Where a continuous stand-in for the family is cut: for counts, midway between two. */
    public double cut(ObservationModel family, double limit) {
        return side == 0 || !family.isCount() ? limit : Math.floor(lastBelowCut(limit)) + 0.5;
    }

    /** The log density of a recorded value, or the log probability of its side. */
    public double logProbability(ObservationModel family, double value, double[] arguments) {
        return side == 0
                ? family.logDensity(value, arguments)
                : side < 0
                        ? family.logCdf(lastBelowCut(value), arguments)
                        : family.logSurvival(lastBelowCut(value), arguments);
    }

    /**
     * Sets the derivatives of {@link #logProbability} by the arguments. A tail has none in closed form by a size or by
     * degrees of freedom, so it is differenced.
     */
    public void score(ObservationModel family, double value, double[] arguments, double[] derivatives) {
        if (side == 0) {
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

    private boolean includesLimit() {
        return this == AT_MOST || this == AT_LEAST;
    }

    private double lastBelowCut(double limit) {
        return this == BELOW || this == AT_LEAST ? Math.nextDown(limit) : limit;
    }
}
