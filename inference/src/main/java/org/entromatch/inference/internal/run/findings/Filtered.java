package org.entromatch.inference.internal.run.findings;

/**
 * What the particle filter sees of a tracked cell's value at the best point, given the earlier rows.
 *
 * @param rank the chance of a smaller value, which is uniform if the model is right
 * @param loglik of the whole row, as are the {@code effectiveParticles} that are left after it
 */
public record Filtered(
        String condition,
        String cell,
        String observable,
        double time,
        double rank,
        double loglik,
        double effectiveParticles) {}
