package org.entromatch.inference.internal.particle;

import org.entromatch.forward.internal.stochastic.Ensemble;

/**
 * How a particle filter runs.
 *
 * @param particles in a move of average cost
 * @param strength the power of the guide: 0 is the bootstrap filter
 * @param longest the longest step
 * @param unguided has the run-in to a steady state
 * @param costOfSettling the work of one particle's run-in
 */
record FilterSettings(int particles, double strength, double longest, Ensemble unguided, double costOfSettling) {
    FilterSettings with(double count) {
        return new FilterSettings((int) Math.min(1e7, Math.ceil(count)), strength, longest, unguided, costOfSettling);
    }

    FilterSettings guidedBy(double power) {
        return new FilterSettings(particles, power, longest, unguided, costOfSettling);
    }
}
