package org.entromatch.inference.internal.particle;

import org.entromatch.forward.internal.stochastic.Ensemble;

/**
 * How a particle filter runs.
 *
 * @param particles in a move of average cost
 * @param strength the power of the guide: 0 is the bootstrap filter
 * @param looksAhead whether there is a guide at all; one of no strength still says how many particles each move needs
 * @param longest the longest step
 * @param unguided has the run-in to a steady state
 * @param costOfSettling the work of one particle's run-in
 */
record FilterSettings(
        int particles, double strength, boolean looksAhead, double longest, Ensemble unguided, double costOfSettling) {
    FilterSettings with(double count) {
        return new FilterSettings(
                (int) Math.min(1e7, Math.ceil(count)), strength, looksAhead, longest, unguided, costOfSettling);
    }

    FilterSettings guidedBy(double power) {
        return new FilterSettings(particles, power, looksAhead, longest, unguided, costOfSettling);
    }

    FilterSettings blind() {
        return new FilterSettings(particles, 0, false, longest, unguided, costOfSettling);
    }
}
