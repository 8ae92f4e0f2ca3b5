package org.entromatch.inference.internal.particle;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.mcmc.Resampling;
import org.jspecify.annotations.Nullable;

/** Weighted particles. The weights' sum estimates the likelihood of the rows so far. */
final class Swarm {
    /** So much of the resampling ignores the look-ahead, which bounds the harm of a wrong one. */
    private static final double HEDGE = 0.1;

    final int n;

    /** Particle by particle. */
    double[] states;

    double[] logWeights;

    Swarm(int n, int size) {
        this.n = n;
        states = new double[n * size];
        logWeights = new double[size];
        Arrays.fill(logWeights, -Math.log(size));
    }

    int size() {
        return logWeights.length;
    }

    boolean isAlive(int particle) {
        return logWeights[particle] > Double.NEGATIVE_INFINITY;
    }

    /** A factor that is not a number, as after a blow-up, ends the particle. */
    void weigh(int particle, double logFactor) {
        logWeights[particle] += logFactor < Double.POSITIVE_INFINITY ? logFactor : Double.NEGATIVE_INFINITY;
    }

    double[] take(int particle, double[] into) {
        System.arraycopy(states, particle * n, into, 0, n);
        return into;
    }

    void put(int particle, double[] from) {
        System.arraycopy(from, 0, states, particle * n, n);
    }

    /**
     * Resamples as the auxiliary particle filter does (Pitt and Shephard 1999), if the size is to change or half the
     * particles have become idle.
     *
     * @return each new particle's parent; empty if nothing was done
     */
    int[] resample(int size, @Nullable Information ahead, double strength, RandomGenerator random) {
        double[] shares = Vectors.shares(logWeights);
        if (ahead != null && strength > 0) {
            double[] logs = new double[size()];
            Arrays.setAll(logs, i -> isAlive(i) ? logWeights[i] + strength * ahead.at(states, i * n) : logWeights[i]);
            double[] promising = Vectors.shares(logs);
            if (Double.isFinite(Vectors.dot(promising, promising))) {
                shares = Vectors.plus(Vectors.times(HEDGE, shares), 1 - HEDGE, promising);
            }
        }
        if (size == size() && Resampling.effectiveSize(shares) > 0.6 * size) {
            return new int[0];
        }
        int[] parents = Resampling.systematic(shares, size, random);
        double[] newStates = new double[n * size];
        double[] newWeights = new double[size];
        for (int i = 0; i < size; i++) {
            System.arraycopy(states, parents[i] * n, newStates, i * n, n);
            newWeights[i] = i > 0 && parents[i] == parents[i - 1]
                    ? newWeights[i - 1]
                    : logWeights[parents[i]] - Math.log(shares[parents[i]] * size);
        }
        states = newStates;
        logWeights = newWeights;
        return parents;
    }

    /** Changes each living particle in a work array. One that blows up is lost. */
    void change(double[] path, Runnable change) {
        for (int particle = 0; particle < size(); particle++) {
            try {
                if (isAlive(particle)) {
                    take(particle, path);
                    change.run();
                    put(particle, path);
                }
            } catch (NumericalException blownUp) {
                weigh(particle, Double.NaN);
            }
        }
    }
}
