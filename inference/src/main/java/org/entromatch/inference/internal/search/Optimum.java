package org.entromatch.inference.internal.search;

import org.entromatch.inference.internal.density.Gaussian;

/**
 * A peak of a log density.
 *
 * @param starts how many starts ended on it
 */
public record Optimum(Climb top, Curvature curvature, int starts) {
    public double[] position() {
        return top.position();
    }

    public Gaussian gaussian() {
        return curvature.gaussian();
    }

    /** The logarithm of the density's integral over this peak, by Laplace's approximation. */
    public double logMass() {
        return top.value() + gaussian().logVolume();
    }
}
