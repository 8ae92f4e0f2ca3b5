package org.entromatch.inference.internal.likelihood;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.sub;
import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.Vectors;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.closure.GaussianMaps;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.dynamics.Trajectory;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.forward.internal.observation.WorkingScale;
import org.jspecify.annotations.Nullable;

/**
 * Measurements that are listed one by one, each as if from another cell: {@code Π p(y; mean(t), V(t) + R)}. The state's
 * variance V is added to the error's R on the family's working scale, and p is the family's member with that variance.
 * Where the state is certain, this is the family's own density.
 */
public final class MeasurementLikelihood extends SolvedLikelihood {
    public static final LikelihoodMethod METHOD = LikelihoodMethod.gaussian(TimeCourses::isItemised, dynamics -> {
        List<CompiledFunction> scores = dynamics.model().network().observables().stream()
                .map(observable -> score(observable, dynamics))
                .toList();
        return (data, runner) -> new MeasurementLikelihood(dynamics, scores, data);
    });

    private static final Expr MEASURED = symbol("#measured");
    private static final int LOG_DENSITY = 0;
    private static final int SIMULATED = 1;

    private record Branch(Experiment experiment, Protocol protocol) {}

    private final List<CompiledFunction> scores;
    private final int rows;

    /** Experiments that go on from one start: several, where they share a pre-equilibration. */
    private final List<List<Branch>> trunks;

    private MeasurementLikelihood(Dynamics dynamics, List<CompiledFunction> scores, TimeCourses data) {
        super(dynamics);
        this.scores = scores;
        rows = data.rows();
        Map<Object, List<Branch>> byStart = new LinkedHashMap<>();
        for (Experiment experiment : data.experiments()) {
            Protocol protocol = experiment.protocol();
            Object start = protocol.preequilibrates()
                    ? Arrays.stream(protocol.periods().get(0).inputs()).boxed().toList()
                    : byStart.size();
            byStart.computeIfAbsent(start, key -> new ArrayList<>()).add(new Branch(experiment, protocol));
        }
        trunks = List.copyOf(byStart.values());
    }

    /** A function of the state and then the measured value, on its working scale. */
    private static CompiledFunction score(Observable observable, Dynamics dynamics) {
        return dynamics.compile(
                closure -> {
                    List<Expr> signal = GaussianMaps.of(closure, List.of(observable.signal()));
                    Expr variance = add(closure.average(observable.errorVariance()), signal.get(1));
                    return List.of(
                            observable.family().onScale().matchedLogDensity(sub(MEASURED, signal.get(0)), variance),
                            closure.average(observable.law().typical()));
                },
                List.of(MEASURED));
    }

    @Override
    public Optional<UnaryOperator<double[]>> pointwise() {
        return Optional.of(parameters -> {
            var solve = new Solve(Dynamics.PATIENT);
            solve.add(parameters, null);
            return solve.terms;
        });
    }

    @Override
    Evaluation newEvaluation(int maxSteps) {
        return new Solve(maxSteps);
    }

    private final class Solve implements Evaluation {
        private final List<Observable> observables = dynamics.model().network().observables();
        private final Trajectory trajectory;
        private final List<BoundFunction> functions;
        private final double[] terms = new double[rows];
        private final int[] marks = new int[rows];
        private final double[] outputs = new double[2];
        private final double[] weights = Vectors.unit(2, LOG_DENSITY);
        private final double[] variables;
        private final double[] variableAdjoint;
        private final double[] atFork;
        private final double[] forkAdjoint;

        Solve(int maxSteps) {
            trajectory = dynamics.newTrajectory(maxSteps);
            functions = scores.stream().map(trajectory::bind).toList();
            atFork = new double[trajectory.state().length];
            forkAdjoint = new double[atFork.length];
            variables = new double[atFork.length + 1];
            variableAdjoint = new double[variables.length];
        }

        @Override
        public double add(double[] parameters, double @Nullable [] gradient) {
            for (List<Branch> trunk : trunks) {
                solve(trunk, parameters, gradient);
            }
            return StatUtils.sum(terms);
        }

        @Override
        public void loosen(double factor) {
            trajectory.loosen(factor);
        }

        private void solve(List<Branch> trunk, double[] parameters, double @Nullable [] gradient) {
            double[] state = trajectory.state();
            String name = trunk.get(0).experiment().condition();
            try {
                trajectory.prepare(parameters, trunk.get(0).protocol(), gradient != null);
                System.arraycopy(state, 0, atFork, 0, state.length);
                Arrays.fill(forkAdjoint, 0);
                int fork = trajectory.mark();
                for (Branch branch : trunk) {
                    name = branch.experiment().condition();
                    System.arraycopy(atFork, 0, state, 0, state.length);
                    trajectory.begin(branch.protocol());
                    for (int row = 0; row < branch.protocol().times().length; row++) {
                        score(branch.experiment(), row, gradient != null);
                    }
                    if (gradient != null) {
                        rewind(branch.protocol().times().length, fork);
                    }
                }
            } catch (NumericalException problem) {
                String cause = String.valueOf(problem.getMessage()).replace("start steady: ", "");
                throw new NumericalException(name.isEmpty() ? cause : "in the experiment '" + name + "', " + cause);
            }
            if (gradient != null) {
                System.arraycopy(forkAdjoint, 0, trajectory.adjoint(), 0, state.length);
                trajectory.rewind(0);
                trajectory.drainGradient(gradient);
            }
        }

        private void score(Experiment experiment, int row, boolean record) {
            double time = trajectory.moveTo(row);
            Experiment.Item item = experiment.items().get(row);
            double value = experiment.values()[item.observable()][row];
            WorkingScale scale = observables.get(item.observable()).scale();
            System.arraycopy(trajectory.state(), 0, variables, 0, atFork.length);
            variables[atFork.length] = scale.apply(value);
            BoundFunction function = functions.get(item.observable());
            function.apply(time, variables, outputs);
            terms[item.index()] = outputs[LOG_DENSITY] + scale.logJacobian(value);
            if (!Double.isFinite(terms[item.index()])) {
                throw new NumericalException("the measurement at " + item.place()
                        + " has no finite density: its simulated value is " + Numbers.rounded(outputs[SIMULATED], 6)
                        + ". Its noise must be positive, and on a log scale so must that value");
            }
            if (record) {
                // A score does not change the state, so its share of the adjoint is known at once.
                function.pullback(time, variables, weights, variableAdjoint);
                trajectory.tape().push(variableAdjoint);
                marks[row] = trajectory.mark();
            }
        }

        private void rewind(int count, int fork) {
            double[] adjoint = trajectory.adjoint();
            Arrays.fill(adjoint, 0);
            for (int row = count - 1; row >= 0; row--) {
                trajectory.rewind(marks[row]);
                trajectory.tape().pop(variableAdjoint);
                Vectors.addScaled(adjoint, 1, variableAdjoint);
            }
            trajectory.rewind(fork);
            Vectors.addScaled(forkAdjoint, 1, adjoint);
        }
    }
}
