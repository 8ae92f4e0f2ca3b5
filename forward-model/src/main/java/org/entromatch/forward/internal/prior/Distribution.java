package org.entromatch.forward.internal.prior;

import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.special.Gamma;

/**
 * A family of priors before truncation. Both tails are computed directly, so that a truncation far out in either keeps
 * its precision.
 */
sealed interface Distribution {
    double logDensity(double y);

    /** The derivative of the log density. */
    double slope(double y);

    double below(double y);

    double above(double y);

    /** The logarithm of the tail above a point (side 1) or below it (side -1), even where that is beyond doubles. */
    default double logTail(double y, int side) {
        double tail = side > 0 ? above(y) : below(y);
        double fall = -side * slope(y);
        if (tail > 1e-280 || !Double.isFinite(y) || !(fall > 0) || Double.isInfinite(fall)) {
            return Math.log(tail);
        }
        // Two terms of the series for Mills' ratio.
        double bend = (slope(y + side * 0.01 / fall) - slope(y)) / (side * 0.01 * fall);
        return logDensity(y) - Math.log(fall) + Math.log1p(bend);
    }

    /** The median between two bounds where symmetry gives it exactly, and otherwise NaN. */
    default double median(double low, double high) {
        return Double.isInfinite(low) && Double.isInfinite(high) ? centre() : Double.NaN;
    }

    /** The point of symmetry, if there is one. */
    default double centre() {
        return Double.NaN;
    }

    record Normal(double centre, double sd) implements Distribution {
        @Override
        public double logDensity(double y) {
            double z = (y - centre) / sd;
            return -0.5 * z * z - Math.log(sd * Math.sqrt(2 * Math.PI));
        }

        @Override
        public double slope(double y) {
            return (centre - y) / sd / sd;
        }

        @Override
        public double below(double y) {
            return 0.5 * Erf.erfc((centre - y) / (sd * Math.sqrt(2)));
        }

        @Override
        public double above(double y) {
            return 0.5 * Erf.erfc((y - centre) / (sd * Math.sqrt(2)));
        }
    }

    record Laplace(double centre, double scale) implements Distribution {
        @Override
        public double logDensity(double y) {
            return -Math.abs(y - centre) / scale - Math.log(2 * scale);
        }

        @Override
        public double slope(double y) {
            return Math.signum(centre - y) / scale;
        }

        @Override
        public double below(double y) {
            return y < centre ? 0.5 * Math.exp((y - centre) / scale) : 1 - above(y);
        }

        @Override
        public double above(double y) {
            return y < centre ? 1 - below(y) : 0.5 * Math.exp((centre - y) / scale);
        }
    }

    record Rayleigh(double scale) implements Distribution {
        @Override
        public double logDensity(double y) {
            return Math.log(y / scale / scale) - halfSquare(y);
        }

        @Override
        public double slope(double y) {
            return 1 / y - y / scale / scale;
        }

        @Override
        public double below(double y) {
            return -Math.expm1(-halfSquare(y));
        }

        @Override
        public double above(double y) {
            return Math.exp(-halfSquare(y));
        }

        private double halfSquare(double y) {
            return 0.5 * (y / scale) * (y / scale);
        }
    }

    record Uniform(double lower, double upper) implements Distribution {
        @Override
        public double median(double low, double high) {
            return low / 2 + high / 2;
        }

        @Override
        public double logDensity(double y) {
            return -Math.log(upper - lower);
        }

        @Override
        public double slope(double y) {
            return 0;
        }

        @Override
        public double below(double y) {
            return (y - lower) / (upper - lower);
        }

        @Override
        public double above(double y) {
            return (upper - y) / (upper - lower);
        }
    }

    record GammaShaped(double shape, double rate) implements Distribution {
        @Override
        public double logDensity(double y) {
            return shape * Math.log(rate) - Gamma.logGamma(shape) + timesLog(shape - 1, y) - rate * y;
        }

        @Override
        public double slope(double y) {
            return (shape - 1) / y - rate;
        }

        @Override
        public double below(double y) {
            return Double.isInfinite(rate * y) ? 1 : Gamma.regularizedGammaP(shape, rate * y);
        }

        @Override
        public double above(double y) {
            return Double.isInfinite(rate * y) ? 0 : Gamma.regularizedGammaQ(shape, rate * y);
        }
    }

    record BetaShaped(double a, double b) implements Distribution {
        @Override
        public double logDensity(double y) {
            return timesLog(a - 1, y) + timesLog(b - 1, 1 - y) - Beta.logBeta(a, b);
        }

        @Override
        public double slope(double y) {
            return (a - 1) / y - (b - 1) / (1 - y);
        }

        @Override
        public double below(double y) {
            return Beta.regularizedBeta(y, a, b);
        }

        @Override
        public double above(double y) {
            return Beta.regularizedBeta(1 - y, b, a);
        }
    }

    /** A beta distribution, stretched to run from -1 to 1. */
    record OfCorrelation(BetaShaped share) implements Distribution {
        @Override
        public double median(double low, double high) {
            return low == -high ? 0 : Double.NaN;
        }

        @Override
        public double logDensity(double y) {
            return share.logDensity((1 + y) / 2) - Math.log(2);
        }

        @Override
        public double slope(double y) {
            return share.slope((1 + y) / 2) / 2;
        }

        @Override
        public double below(double y) {
            return share.below((1 + y) / 2);
        }

        @Override
        public double above(double y) {
            return share.above((1 + y) / 2);
        }
    }

    record StudentT(double nu, double centre, double scale) implements Distribution {
        @Override
        public double logDensity(double y) {
            double z = (y - centre) / scale;
            return -0.5 * (nu + 1) * Math.log1p(z * z / nu)
                    - Beta.logBeta(nu / 2, 0.5)
                    - Math.log(scale * Math.sqrt(nu));
        }

        @Override
        public double slope(double y) {
            double z = (y - centre) / scale;
            return -(nu + 1) * z / (nu + z * z) / scale;
        }

        @Override
        public double below(double y) {
            return beyond((centre - y) / scale);
        }

        @Override
        public double above(double y) {
            return beyond((y - centre) / scale);
        }

        private double beyond(double z) {
            double tail = 0.5 * Beta.regularizedBeta(nu / (nu + z * z), nu / 2, 0.5);
            return z > 0 ? tail : 1 - tail;
        }
    }

    private static double timesLog(double factor, double y) {
        return factor == 0 ? 0 : factor * Math.log(y);
    }
}
