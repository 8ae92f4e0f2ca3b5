package org.entromatch.inference;

import java.nio.file.Path;
import java.util.List;
import org.entromatch.common.InputException;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.datasets.internal.problem.ProblemDefinition;
import org.entromatch.inference.internal.likelihood.CompiledModel;
import org.entromatch.inference.internal.likelihood.Likelihood;

/**
 * A problem's compiled log-likelihood, as a function of the estimated parameters in the units as written. Threads may
 * share it.
 */
public final class LogLikelihood {
    private final ProblemDefinition problem;
    private final CompiledModel model;
    private final Likelihood likelihood;

    LogLikelihood(ProblemDefinition problem, Solver solver, TaskRunner runner) {
        this.problem = problem;
        model = new CompiledModel(problem.network(), problem.data(), solver);
        likelihood = model.bind(problem.data(), runner);
    }

    /** The estimated parameters, in the order of every array here. */
    public List<String> parameters() {
        return model.dynamics().model().free();
    }

    /** The model's own values of them. */
    public double[] values() {
        return model.dynamics().model().values();
    }

    /** The data's design, or {@code petab}. */
    public String kind() {
        return problem.kind();
    }

    /** What the model's form says against this likelihood or its gradient. */
    public List<String> warnings() {
        return likelihood.warnings();
    }

    /**
     * The value at a point.
     *
     * @throws org.entromatch.common.NumericalException with the cause, where it is not finite
     */
    public double at(double[] parameters) {
        return likelihood.value(fitting(parameters), null);
    }

    /** The same, and the gradient is put into the second array. */
    public double at(double[] parameters, double[] gradient) {
        return likelihood.value(fitting(parameters), fitting(gradient));
    }

    /** Writes a PEtab problem's simulation table: the mean of each measurement's observable at a point. */
    public void writeSimulations(double[] parameters, Path file) {
        problem.writeSimulations(file, () -> model.typicalValues(problem.data(), fitting(parameters)));
    }

    private double[] fitting(double[] array) {
        if (array.length != parameters().size()) {
            throw new InputException("expected one number for each of " + parameters() + ", not " + array.length);
        }
        return array;
    }
}
