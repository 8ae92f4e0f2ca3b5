package org.entromatch.inference.internal.density;

import org.entromatch.common.internal.LogDensity;
import org.jspecify.annotations.Nullable;

/** A log density that counts its evaluations. */
public final class Counted implements LogDensity {
    private final LogDensity density;
    private long evaluations;
    private long gradients;

    public Counted(LogDensity density) {
        this.density = density;
    }

    @Override
    public int dimension() {
        return density.dimension();
    }

    @Override
    public void loosen(double factor) {
        density.loosen(factor);
    }

    @Override
    public double at(double[] position, double @Nullable [] gradientOut) {
        evaluations++;
        gradients += gradientOut == null ? 0 : 1;
        return density.at(position, gradientOut);
    }

    /** All evaluations, with or without a gradient. */
    public long evaluations() {
        return evaluations;
    }

    public long gradients() {
        return gradients;
    }
}
