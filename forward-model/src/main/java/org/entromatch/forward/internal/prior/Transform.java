package org.entromatch.forward.internal.prior;

/** An increasing map from the whole real line, {@code u}, onto an interval, {@code y}. */
sealed interface Transform {
    double constrain(double u);

    double unconstrain(double y);

    /** {@code log dy/du}. */
    double logJacobian(double u);

    /** The derivative of {@link #logJacobian}. */
    double logJacobianSlope(double u);

    /** The map onto an interval. Where it has no bound, a unit of {@code u} is {@code scale} about {@code centre}. */
    static Transform onto(double lower, double upper, double centre, double scale) {
        if (Double.isFinite(lower)) {
            return Double.isFinite(upper) ? new Logistic(lower, upper) : new Exponential(lower, 1);
        }
        return Double.isFinite(upper) ? new Exponential(upper, -1) : new Affine(centre, scale);
    }

    record Affine(double centre, double scale) implements Transform {
        @Override
        public double constrain(double u) {
            return centre + scale * u;
        }

        @Override
        public double unconstrain(double y) {
            return (y - centre) / scale;
        }

        @Override
        public double logJacobian(double u) {
            return Math.log(scale);
        }

        @Override
        public double logJacobianSlope(double u) {
            return 0;
        }
    }

    /** Onto what lies above a bound (side 1) or below it (side -1). */
    record Exponential(double bound, int side) implements Transform {
        @Override
        public double constrain(double u) {
            return bound + side * Math.exp(side * u);
        }

        @Override
        public double unconstrain(double y) {
            return side * Math.log(side * (y - bound));
        }

        @Override
        public double logJacobian(double u) {
            return side * u;
        }

        @Override
        public double logJacobianSlope(double u) {
            return side;
        }
    }

    record Logistic(double lower, double upper) implements Transform {
        @Override
        public double constrain(double u) {
            double gap = (upper - lower) / (1 + Math.exp(Math.abs(u)));
            return u < 0 ? lower + gap : upper - gap;
        }

        @Override
        public double unconstrain(double y) {
            return Math.log((y - lower) / (upper - y));
        }

        @Override
        public double logJacobian(double u) {
            return Math.log(upper - lower) - Math.abs(u) - 2 * Math.log1p(Math.exp(-Math.abs(u)));
        }

        @Override
        public double logJacobianSlope(double u) {
            return -Math.tanh(u / 2);
        }
    }
}
