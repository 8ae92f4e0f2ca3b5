package org.entromatch.common;

import org.entromatch.common.internal.Counts;

/**
 * A method, with the integrator and the relative tolerance that solve its equations.
 *
 * @param particles how many {@code particle} uses; 0 lets it choose
 * @param components likewise for {@code mixture}
 */
public record Solver(Method method, Integrator integrator, double rtol, int particles, int components) {
    public static final double DEFAULT_RTOL = 1e-6;

    public Solver {
        if (!(rtol >= 1e-14 && rtol <= 0.1)) {
            throw new InputException("`rtol()` must lie between 1e-14 and 0.1, not " + rtol);
        }
    }

    public Solver(Method method, Integrator integrator, double rtol) {
        this(method, integrator, rtol, 0, 0);
    }

    public Solver withParticles(int count) {
        return new Solver(method, integrator, rtol, Counts.checked("particles", count, 2, 10_000_000), components);
    }

    public Solver withComponents(int count) {
        return new Solver(method, integrator, rtol, particles, Counts.checked("components", count, 1, 65_536));
    }

    public static Solver of(Method method) {
        return new Solver(method, Integrator.AUTO, DEFAULT_RTOL);
    }

    public Solver withMethod(Method other) {
        return new Solver(other, integrator, rtol, particles, components);
    }

    public Solver withRtol(double other) {
        return new Solver(method, integrator, other, particles, components);
    }
}
