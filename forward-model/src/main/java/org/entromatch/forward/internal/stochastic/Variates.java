package org.entromatch.forward.internal.stochastic;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.random.AbstractRandomGenerator;
import org.entromatch.forward.internal.network.Family;

/** Draws of initial values and measurements. */
public final class Variates {
    private Variates() {}

    /** The location and scale are as in {@link Initial}. */
    public static double draw(Family family, double location, double scale, RandomGenerator random) {
        return switch (family) {
            case EXACT -> location;
            case NORMAL -> location + scale * random.nextGaussian();
            case LOGNORMAL -> Math.exp(location + scale * random.nextGaussian());
            case POISSON -> poisson(location, random.nextLong());
        };
    }

    /** It has a stream of its own, so that paths at nearby parameters keep their other random numbers in common. */
    private static double poisson(double mean, long seed) {
        if (!(mean > 0 && Double.isFinite(mean))) {
            return mean <= 0 ? 0 : Double.NaN;
        }
        SplittableRandom stream = new SplittableRandom(seed);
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
