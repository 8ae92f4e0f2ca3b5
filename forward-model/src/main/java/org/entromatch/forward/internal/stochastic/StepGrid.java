package org.entromatch.forward.internal.stochastic;

/**
 * The steps of a diffusion. An interval is cut into equal pieces no longer than {@code longest}, and each piece into
 * {@code refinement} steps.
 *
 * @param coupling how many finer increments are summed into each, which makes a path follow that of a finer grid
 */
record StepGrid(double longest, int refinement, int coupling) {
    long steps(double interval) {
        return Math.max(1, (long) Math.ceil(interval / longest - 1e-9)) * refinement;
    }
}
