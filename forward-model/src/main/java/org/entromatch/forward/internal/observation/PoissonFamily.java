package org.entromatch.forward.internal.observation;

import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.random.AbstractRandomGenerator;
import org.apache.commons.math3.special.Gamma;
import org.entromatch.forward.internal.expression.Expr;

/** {@code poisson(mean)}. A negative mean counts as zero. */
record PoissonFamily() implements ObservationModel {
    @Override
    public String name() {
        return "poisson";
    }

    @Override
    public List<Argument> arguments() {
        return List.of(new Argument("mean", "a Poisson mean"));
    }

    @Override
    public Expr mean(List<Expr> arguments) {
        return arguments.get(0);
    }

    @Override
    public double mean(double[] arguments) {
        return Math.max(0, arguments[0]);
    }

    @Override
    public Expr variance(List<Expr> arguments) {
        return arguments.get(0);
    }

    @Override
    public double variance(double[] arguments) {
        return mean(arguments);
    }

    @Override
    public double logDensity(double value, double[] arguments) {
        double mean = mean(arguments);
        if (value < 0 || value != Math.rint(value)) {
            return Double.NEGATIVE_INFINITY;
        }
        return value == 0 ? -mean : value * Math.log(mean) - mean - Gamma.logGamma(value + 1);
    }

    @Override
    public double logCdf(double value, double[] arguments) {
        double count = Math.floor(value);
        double mean = mean(arguments);
        double direct = count < 0 ? 0 : Gamma.regularizedGammaQ(count + 1, mean);
        if (count < 0 || direct > 1e-290) {
            return Math.log(direct);
        }
        // Where that underflows, each smaller count is less likely by the factor count/mean.
        double total = 0;
        for (double term = 1, below = count; term > 1e-17; term *= below-- / mean) {
            total += term;
        }
        return logDensity(count, arguments) + Math.log(total);
    }

    @Override
    public double sample(
            double[] arguments,
            RandomGenerator
                    random) { // A stream of its own, so that paths at nearby parameters keep their other random numbers
        // in common.
        var stream = new SplittableRandom(random.nextLong());
        double mean = arguments[0];
        if (!(mean > 0 && Double.isFinite(mean))) {
            return mean <= 0 ? 0 : Double.NaN;
        }
        if (mean > 1e9) {
            // Past the range of the library's int, where the two distributions can no longer be told apart.
            return Math.rint(mean + Math.sqrt(mean) * stream.nextGaussian());
        }
        var source = new AbstractRandomGenerator() {
            @Override
            public void setSeed(long ignored) {
                throw new UnsupportedOperationException();
            }

            @Override
            public double nextDouble() {
                return stream.nextDouble();
            }
        };
        return new PoissonDistribution(
                        source, mean, PoissonDistribution.DEFAULT_EPSILON, PoissonDistribution.DEFAULT_MAX_ITERATIONS)
                .sample();
    }
}
