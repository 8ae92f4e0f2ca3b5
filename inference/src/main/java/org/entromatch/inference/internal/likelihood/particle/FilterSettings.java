package org.entromatch.inference.internal.likelihood.particle;

import java.util.function.DoubleSupplier;
import org.entromatch.forward.internal.stochastic.Ensemble;

/**
 * How a particle filter runs.
 *
 * @param particles in a move of average cost
 * @param strength the power of the guide: 0 is the bootstrap filter
 * @param looksAhead whether there is a guide at all; one of no strength still says how many particles each move needs
 * @param paths has the method, its steps, and the run-in to a steady state
 * @param bridges whether the guide's stretches are the paths' own steps
 * @param stretch the longest of them otherwise
 */
record FilterSettings(
        int particles, double strength, boolean looksAhead, Ensemble paths, boolean bridges, double stretch) {
    private static final int MAX_STRETCHES = 12;

    /** Jumps need stretches only for their guide, which follows a time scale with about three. */
    static FilterSettings of(Ensemble paths, DoubleSupplier timeScale) {
        boolean bridges = paths.isInLockstep();
        double stretch = bridges ? 0 : 0.35 * timeScale.getAsDouble();
        return new FilterSettings(1, 1, true, paths, bridges, stretch > 0 ? stretch : Double.POSITIVE_INFINITY);
    }

    /** Into how many equal stretches a move is cut. */
    int stretches(double length) {
        return (int)
                (bridges
                        ? Math.min(1e7, (double) paths.steps().count(length))
                        : Math.max(2, Math.min(MAX_STRETCHES, Math.ceil(length / stretch - 1e-9))));
    }

    FilterSettings with(double count) {
        return new FilterSettings((int) Math.min(1e7, Math.ceil(count)), strength, looksAhead, paths, bridges, stretch);
    }

    FilterSettings guidedBy(double power) {
        return new FilterSettings(particles, power, looksAhead, paths, bridges, stretch);
    }

    FilterSettings blind() {
        return new FilterSettings(particles, 0, false, paths, bridges, stretch);
    }

    FilterSettings exactly() {
        return new FilterSettings(particles, strength, looksAhead, paths.withoutLeaps(), bridges, stretch);
    }

    FilterSettings withHalfTheStep() {
        return new FilterSettings(particles, strength, looksAhead, paths.withHalfTheStep(), bridges, stretch);
    }
}
