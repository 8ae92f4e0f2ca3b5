package org.entromatch.common;

/** A method, with the integrator and the relative tolerance that solve its equations. */
public record Solver(Method method, Integrator integrator, double rtol) {
    public static final double DEFAULT_RTOL = 1e-6;

    public Solver {
        if (!(rtol >= 1e-14 && rtol <= 0.1)) {
            throw new InputException("`rtol()` must lie between 1e-14 and 0.1, not " + rtol);
        }
    }

    public static Solver of(Method method) {
        return new Solver(method, Integrator.AUTO, DEFAULT_RTOL);
    }

    public Solver withMethod(Method other) {
        return new Solver(other, integrator, rtol);
    }

    public Solver withRtol(double other) {
        return new Solver(method, integrator, other);
    }
}
