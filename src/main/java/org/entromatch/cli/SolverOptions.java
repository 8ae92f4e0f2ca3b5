package org.entromatch.cli;

import org.entromatch.common.Integrator;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that choose a method and its solver. */
final class SolverOptions {
    @Option(
            names = "--method",
            paramLabel = "METHOD",
            description =
                    "em, em-quadrature, lna or ode for moments and likelihoods; sde or ssa for sample paths (default: em, unless the command says otherwise).")
    private @Nullable Method method;

    @Option(
            names = "--integrator",
            paramLabel = "NAME",
            description = "One of ${COMPLETION-CANDIDATES} (default: auto).")
    private Integrator integrator = Integrator.AUTO;

    @Option(names = "--rtol", paramLabel = "TOL", description = "The solver's relative tolerance (default: 1e-6).")
    private double rtol = Solver.DEFAULT_RTOL;

    Solver solver() {
        return solver(Method.EM);
    }

    Solver solver(Method unlessGiven) {
        return new Solver(method == null ? unlessGiven : method, integrator, rtol);
    }
}
