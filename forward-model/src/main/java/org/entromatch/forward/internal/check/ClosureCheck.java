package org.entromatch.forward.internal.check;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.stability.Drift;
import org.entromatch.forward.internal.stochastic.PathSimulator;

/**
 * Approximations beside stochastic simulation of the same network.
 *
 * @param methods all that were tried; the conclusion is about the first
 * @param approximations those that could be solved
 */
public record ClosureCheck(
        Simulated truth,
        List<Method> methods,
        List<Approximation> approximations,
        List<String> warnings,
        boolean multistable) {
    /**
     * Checks the solver's method with {@code em} and {@code lna}. If it draws paths, it is the
     * simulation.
     */
    public static ClosureCheck run(
            Network network, Solver solver, double[] times, int paths, long seed, TaskRunner runner) {
        Method asked = solver.method();
        Simulated truth = Simulated.of(
                network,
                asked.isStochastic() ? solver : solver.withMethod(PathSimulator.BY_COST.method()),
                times,
                paths,
                seed,
                runner);
        if (IntStream.range(0, truth.names().size()).noneMatch(truth::varies)) {
            throw new InputException(
                    "all paths are the same at these times: the model has no noise there, so there is no approximation to check.");
        }
        List<Method> methods = Stream.of(asked, Method.EM, Method.LNA)
                .filter(method -> !method.isStochastic())
                .distinct()
                .toList();
        List<Approximation> solved = new ArrayList<>();
        List<String> warnings = new ArrayList<>(truth.warnings());
        for (Method method : methods) {
            try {
                Approximation approximation = Approximation.of(network, solver.withMethod(method), truth);
                approximation.moments().warnings().forEach(warning -> warnings.add(method + ": " + warning));
                solved.add(approximation);
            } catch (NumericalException problem) {
                warnings.add(method + " failed: " + problem.getMessage());
            }
        }
        return new ClosureCheck(
                truth, methods, solved, warnings, Drift.stability(network).isMultistable());
    }

    public MomentAgreement agreement(Method method) {
        return approximations.stream()
                .filter(each -> each.method() == method)
                .map(Approximation::agreement)
                .findFirst()
                .orElse(MomentAgreement.UNKNOWN);
    }

    /** How far the first method can be trusted here, in plain words. */
    public String conclusion() {
        Method method = methods.get(0);
        MomentAgreement found = agreement(method);
        if (Double.isNaN(found.meanError())) {
            return method + " cannot be trusted here: its equations could not be solved over these times.";
        }
        String verdict =
                switch (found.grade()) {
                    case GOOD -> " can be trusted here";
                    case FAIR -> " is a fair guide here, but a fit to many cells will need its bias corrected";
                    case POOR -> " cannot be trusted here without correction";
                };
        String shape = found.looksGaussian() ? "fit its Gaussian" : "do not fit its Gaussian";
        return method + verdict + ": its means are off by " + Numbers.rounded(found.meanError(), 2)
                + " sd (chance alone gives " + Numbers.rounded(found.noise(), 1) + "), its sds are "
                + Math.round(100 * found.sdRatio()) + " % of the true ones on average"
                + (Double.isNaN(found.ks()) ? "" : ", and the paths at the last time " + shape)
                + (multistable
                        ? "; the model has several stable states, and one Gaussian can follow only one of them."
                        : ".");
    }
}
