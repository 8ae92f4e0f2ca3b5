package org.entromatch.inference.internal.sample.mcmc;

import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.Reference;

/**
 * What an independence sampler draws from.
 *
 * @param shape the target's mean and covariance
 * @param efficiency the share of its draws that they are worth as draws of the target
 */
public record Proposal(Reference density, Gaussian shape, double efficiency) {
    private static final int MAX_PER_DRAW = 10;
    private static final double EXCELLENT = 0.85;

    /** The share of steps that are left to NUTS: more where the fit leaves more doubt. */
    double shareOfNuts() {
        return efficiency >= EXCELLENT ? 1.0 / 64 : 1.0 / 20;
    }

    /** So many proposals make a draw worth about three quarters of an independent one. */
    public int perDraw() {
        return efficiency > 0
                ? (int) Math.max(1, Math.min(MAX_PER_DRAW, Math.round((2 - efficiency) / efficiency)))
                : MAX_PER_DRAW;
    }
}
