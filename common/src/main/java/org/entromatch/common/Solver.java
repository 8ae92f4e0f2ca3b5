package org.entromatch.common;

/**
 * A method, with the integrator and the relative tolerance that solve its equations.
 *
 * @param particles how many a particle filter uses; 0 lets it choose
 * @param components likewise for {@code mixture}
 * @param step the longest step of simulated paths; 0 lets them choose
 */
public record Solver(Method method, Integrator integrator, double rtol, int particles, int components, double step) {
    public static final double DEFAULT_RTOL = 1e-6;

    public Solver {
        if (!(rtol >= 1e-14 && rtol <= 0.1)) {
            throw new InputException("`rtol()` must lie between 1e-14 and 0.1, not " + rtol);
        }
    }

    public Solver(Method method, Integrator integrator, double rtol) {
        this(method, integrator, rtol, 0, 0, 0);
    }

    public Solver withParticles(int count) {
        if (count < 2 || count > 10_000_000) {
            throw new InputException("`particles()` must lie between 2 and 10000000, not " + count);
        }
        return new Solver(method, integrator, rtol, count, components, step);
    }

    public Solver withComponents(int count) {
        if (count < 1 || count > 65_536) {
            throw new InputException("`components()` must lie between 1 and 65536, not " + count);
        }
        return new Solver(method, integrator, rtol, particles, count, step);
    }

    public Solver withStep(double length) {
        if (!(length > 0)) {
            throw new InputException("`step()` must be positive");
        }
        return new Solver(method, integrator, rtol, particles, components, length);
    }

    public static Solver of(Method method) {
        return new Solver(method, Integrator.AUTO, DEFAULT_RTOL);
    }

    public Solver withMethod(Method other) {
        return new Solver(other, integrator, rtol, particles, components, step);
    }

    public Solver withRtol(double other) {
        return new Solver(method, integrator, other, particles, components, step);
    }
}
