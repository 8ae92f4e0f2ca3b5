package org.entromatch.inference.internal.density;

import org.jspecify.annotations.Nullable;

/** A log density on all of real space. An instance keeps work space, so each thread needs its own. */
public interface LogDensity {
    int dimension();

    /** From now on, solves with this multiple of the tolerance, if there is anything to solve. */
    default void loosen(double factor) {}

    /**
     * The log density, or negative infinity where it is zero or cannot be computed. Never NaN.
     *
     * @param gradientOut receives the gradient; null when only the value is wanted, which is cheaper
     */
    double at(double[] position, double @Nullable [] gradientOut);
}
