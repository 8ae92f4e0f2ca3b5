package org.entromatch.network.internal;

import java.util.random.RandomGenerator;

/** What a series' unknown perturbation does to one gene. Its amount has a Gaussian prior around 0. */
enum Push {
    NONE(0.66, 0),
    /** It adds to the gene's production, or takes from it. */
    SHIFT(0.24, 0.6),
    /** It holds production at some level, whatever the regulators do. */
    OVERRIDE(0.1, 0.6);

    private final double probability;
    private final double sd;

    Push(double probability, double sd) {
        this.probability = probability;
        this.sd = sd;
    }

    static Push fromPrior(RandomGenerator random) {
        double uniform = random.nextDouble();
        return uniform < SHIFT.probability ? SHIFT : uniform < 1 - NONE.probability ? OVERRIDE : NONE;
    }

    double probability() {
        return probability;
    }

    double variance() {
        return sd * sd;
    }
}
