package org.entromatch.inference.internal.likelihood;

import org.entromatch.forward.internal.observation.Censoring;
import org.entromatch.forward.internal.observation.ObservationModels;

/**
 * A standard normal that is known to lie in an interval.
 *
 * @param logMass the log probability of the interval
 */
record Truncation(Edge low, Edge high, double logMass) {
    private static final double[] STANDARD = {0, 1};

    /** An end of the interval, with the truncated density there. One at infinity is all zeros, and adds to no sum. */
    record Edge(double at, double density) {}

    /** The interval ends at {@code high}, and its width may be infinite. */
    static Truncation of(double high, double width) {
        boolean open = Double.isInfinite(width);
        double logMass = open
                ? ObservationModels.NORMAL.logCdf(high, STANDARD)
                : Censoring.logBetween(ObservationModels.NORMAL, high - width, high, STANDARD);
        return new Truncation(open ? new Edge(0, 0) : edge(high - width, logMass), edge(high, logMass), logMass);
    }

    private static Edge edge(double at, double logMass) {
        return new Edge(at, Math.exp(ObservationModels.NORMAL.logDensity(at, STANDARD) - logMass));
    }

    /** Minus the mean. */
    double hazard() {
        return high.density - low.density;
    }

    /** One minus the variance. */
    double learned() {
        return high.density * (high.at + hazard()) - low.density * (low.at + hazard());
    }

    /** The derivative of {@code logMass + a hazard + b learned} by an edge's place; for the low edge, minus that. */
    double slope(Edge edge, double a, double b) {
        double distance = edge.at + hazard();
        return edge.density * (1 - a * distance + b * (1 - learned() - distance * distance));
    }
}
