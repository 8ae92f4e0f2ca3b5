package org.entromatch.inference;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.Spelling;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.datasets.internal.problem.ProblemDefinition;
import org.entromatch.forward.internal.prior.Prior;
import org.entromatch.inference.internal.likelihood.Anchors;
import org.entromatch.inference.internal.likelihood.ExactLikelihood;
import org.entromatch.inference.internal.likelihood.Likelihood;
import org.entromatch.inference.internal.likelihood.compiled.CompiledModel;
import org.jspecify.annotations.Nullable;

/**
 * A problem's compiled log-likelihood, as a function of the estimated parameters in the units as written. Threads may
 * share it.
 */
public final class LogLikelihood {

    private final ProblemDefinition problem;
    private final CompiledModel model;
    private final TaskRunner runner;
    private final boolean isGaussian;
    private final Likelihood likelihood;
    private final Function<double[], Optional<ExactLikelihood>> exact;

    /**
     * A log-likelihood with its numerical error.
     *
     * @param standardError of the estimate, under {@code particle}
     * @param truncationError under {@code fsp}, how much the value moved when the states were last grown
     */
    public record Value(double loglik, OptionalDouble standardError, OptionalDouble truncationError) {}

    LogLikelihood(ProblemDefinition problem, Solver solver, TaskRunner runner, long seed) {
        this.problem = problem;
        this.runner = runner;
        model = new CompiledModel(problem.network(), problem.data(), solver);
        if (solver.method().isGaussian()) {
            model.dynamics().requireValid();
        }
        likelihood = model.bind(problem.data(), runner);
        exact = at -> solver.method().isGaussian()
                ? Optional.empty()
                : Optional.of(model.exact(solver.method())
                        .tune(problem.data(), new Anchors(List.of(at), true, Anchors.PATIENT, seed), runner));
        isGaussian = solver.method().isGaussian();
    }

    /** The estimated parameters, in the order of every array here. */
    public List<String> parameters() {
        return model.dynamics().model().free();
    }

    /** The model's own values of them. */
    public double[] values() {
        return model.dynamics().model().values();
    }

    /** The least value that each one's prior allows. */
    public double[] lowerBounds() {
        return priors().mapToDouble(Prior::lowest).toArray();
    }

    /** The greatest value that each one's prior allows. */
    public double[] upperBounds() {
        return priors().mapToDouble(Prior::highest).toArray();
    }

    private Stream<Prior> priors() {
        return problem.network().estimated().stream().map(each -> Objects.requireNonNull(each.prior()));
    }

    /** The data's design, or {@code petab}. */
    public String kind() {
        return problem.kind();
    }

    /** What the model's form says against this likelihood or its gradient. */
    public List<String> warnings() {
        return isGaussian ? likelihood.warnings() : List.of();
    }

    /**
     * The value at a point.
     *
     * @throws NumericalException with the cause, where it is not finite
     */
    public double at(double[] parameters) {
        return evaluate(parameters, new double[0]).loglik();
    }

    /** The same, and the gradient is put into the second array. */
    public double at(double[] parameters, double[] gradient) {
        return evaluate(parameters, fitting(gradient)).loglik();
    }

    /**
     * The values at many points, which the threads share. Where the model cannot be solved, the value is negative
     * infinity and the gradient is NaN, as optimisers and samplers expect.
     *
     * @param gradients by point; each receives the gradient, unless it is empty
     */
    public double[] atEach(double[][] points, double[][] gradients) {
        List<Double> values = runner.map(points.length, k -> {
            try {
                return evaluate(points[k], gradients[k]).loglik();
            } catch (NumericalException unsolved) {
                Arrays.fill(gradients[k], Double.NaN);
                return Double.NEGATIVE_INFINITY;
            }
        });
        return values.stream().mapToDouble(value -> value).toArray();
    }

    /**
     * The value with its numerical error. A method beyond one Gaussian chooses its settings anew at each point.
     *
     * @param gradient receives the gradient, unless it is empty
     */
    public Value evaluate(double[] parameters, double[] gradient) {
        double[] wanted = gradient.length == 0 ? null : fitting(gradient);
        return exact.apply(fitting(parameters).clone())
                .map(tuned -> new Value(
                        tuned.value(parameters, wanted), errorOf(tuned, Method.PARTICLE), errorOf(tuned, Method.FSP)))
                .orElseGet(
                        () -> new Value(gaussian(parameters, wanted), OptionalDouble.empty(), OptionalDouble.empty()));
    }

    /** What a Gaussian cannot score may well be possible under the model. */
    private double gaussian(double[] parameters, double @Nullable [] gradient) {
        try {
            return likelihood.value(parameters, gradient);
        } catch (NumericalException failure) {
            if (!model.dynamics().hasCovariance() || !model.allows(Method.PARTICLE, problem.data())) {
                throw failure;
            }
            throw new NumericalException("the Gaussian likelihood cannot be computed here: "
                    + Spelling.sentence(failure.getMessage())
                    + " `method(particle)` needs no Gaussian.");
        }
    }

    private static OptionalDouble errorOf(ExactLikelihood tuned, Method method) {
        return tuned.method() == method ? OptionalDouble.of(tuned.error()) : OptionalDouble.empty();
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
