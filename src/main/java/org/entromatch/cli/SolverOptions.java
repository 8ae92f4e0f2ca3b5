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
                    "em, em-quadrature, lna or ode for one Gaussian; fsp, mixture, particle or marginal for the whole distribution; ssa, leap or sde for sample paths (default: em, unless the command says otherwise).")
    private @Nullable Method method;

    @Option(
            names = "--integrator",
            paramLabel = "NAME",
            description = "One of ${COMPLETION-CANDIDATES} (default: auto).")
    private Integrator integrator = Integrator.AUTO;

    @Option(names = "--rtol", paramLabel = "TOL", description = "The solver's relative tolerance (default: 1e-6).")
    private double rtol = Solver.DEFAULT_RTOL;

    @Option(
            names = "--particles",
            paramLabel = "N",
            description = "Under particle: their number (default: from the estimate's variance).")
    private @Nullable Integer particles;

    @Option(
            names = "--components",
            paramLabel = "N",
            description = "Under mixture: their number (default: until the result stops moving).")
    private @Nullable Integer components;

    @Option(
            names = "--step",
            paramLabel = "DT",
            description = "The longest step of simulated paths and particles (default: short enough not to matter).")
    private @Nullable Double step;

    Solver solver() {
        return solver(Method.EM);
    }

    Solver solver(Method unlessGiven) {
        var solver = new Solver(method == null ? unlessGiven : method, integrator, rtol);
        solver = particles == null ? solver : solver.withParticles(particles);
        solver = step == null ? solver : solver.withStep(step);
        return components == null ? solver : solver.withComponents(components);
    }
}
