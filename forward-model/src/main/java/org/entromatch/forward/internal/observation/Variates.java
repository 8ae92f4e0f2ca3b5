package org.entromatch.forward.internal.observation;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.random.AbstractRandomGenerator;

/**
 * Draws from Commons Math's distributions. Each takes one number from the caller's stream and goes on with a stream of
 * its own, so that paths at nearby parameters keep their other random numbers in common.
 */
public final class Variates {
    /** Past the range of the library's int, a count can no longer be told from a Gaussian. */
    private static final double MAX_COUNT = 1e9;

    /** Up to so many trials are quicker one by one than by inverting the distribution. */
    private static final int FEW_TRIALS = 2000;

    /** Likewise the terms of a Poisson distribution with a smaller mean. */
    private static final double SUMMED_MEAN = 500;

    private Variates() {}

    public static double poisson(double mean, RandomGenerator random) {
        var stream = new SplittableRandom(random.nextLong());
        if (!(mean > 0 && Double.isFinite(mean))) {
            return mean <= 0 ? 0 : Double.NaN;
        }
        if (mean < SUMMED_MEAN) {
            return poissonAt(mean, stream.nextDouble());
        }
        // The library takes time in proportion to the mean. Giles's (2016) quantile errs by under 1e-3 of a count here.
        double normal = stream.nextGaussian();
        double root = Math.sqrt(mean);
        return Math.rint(
                mean + root * normal + (normal * normal - 1) / 6 - normal * (2 + normal * normal) / (72 * root));
    }

    /** The Poisson count at a quantile, for a mean so small that its probabilities can be summed. */
    public static double poissonAt(double mean, double uniform) {
        // Most small means give no count, which needs no exponential to see.
        if (uniform < 1 - mean) {
            return 0;
        }
        double probability = Math.exp(-mean);
        double left = uniform - probability;
        int count = 0;
        while (left > 0 && probability > 0) {
            probability *= mean / ++count;
            left -= probability;
        }
        return count;
    }

    /** The binomial count at a quantile, for a variance so small that its probabilities can be summed. */
    public static double binomialAt(double trials, double share, double uniform) {
        if (share > 0.5) {
            return trials - binomialAt(trials, 1 - share, uniform);
        }
        if (uniform < 1 - trials * share) {
            return 0;
        }
        double probability = Math.exp(trials * Math.log(1 - share));
        double odds = share / (1 - share);
        double left = uniform - probability;
        int count = 0;
        while (left > 0 && probability > 0 && count < trials) {
            probability *= odds * (trials - count) / ++count;
            left -= probability;
        }
        return count;
    }

    /** With a scale of one. */
    public static double gamma(double shape, RandomGenerator random) {
        var stream = new SplittableRandom(random.nextLong());
        return shape > 0 && Double.isFinite(shape)
                ? new GammaDistribution(adapted(stream), shape, 1).sample()
                : Double.NaN;
    }

    static double binomial(double trials, double share, RandomGenerator random) {
        var stream = new SplittableRandom(random.nextLong());
        double count = rounded(trials, stream);
        if (!(count <= MAX_COUNT) || Double.isNaN(share)) {
            return Math.rint(count * share + Math.sqrt(count * share * (1 - share)) * stream.nextGaussian());
        }
        return count <= FEW_TRIALS
                ? stream.doubles((long) count)
                        .filter(uniform -> uniform < share)
                        .count()
                : new BinomialDistribution(adapted(stream), (int) count, share).sample();
    }

    /** Rounds up with a probability equal to the fraction, which keeps the mean. */
    public static double rounded(double amount, RandomGenerator random) {
        return Math.floor(amount + random.nextDouble());
    }

    private static AbstractRandomGenerator adapted(SplittableRandom stream) {
        return new AbstractRandomGenerator() {
            @Override
            public void setSeed(long ignored) {
                throw new UnsupportedOperationException();
            }

            @Override
            public double nextDouble() {
                return stream.nextDouble();
            }
        };
    }
}
