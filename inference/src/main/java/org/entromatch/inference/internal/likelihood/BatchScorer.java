package org.entromatch.inference.internal.likelihood;

import java.util.Arrays;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.dynamics.Trajectory;
import org.jspecify.annotations.Nullable;

/** Scores {@link Batch}es of one width by the {@link FilterEquations}. One thread's. */
final class BatchScorer {
    private final Trajectory trajectory;
    private final BoundFunction update;
    private final int lanes;
    private final int size;
    private final double[] variables;
    private final double[] variableAdjoint;
    private final double[] outputs;
    private final double[] weights;
    private final double[] scores;
    private final double[] share;
    private int[] marks = new int[0];

    BatchScorer(Dynamics dynamics, CompiledFunction equations, int lanes, int maxSteps) {
        this.lanes = lanes;
        trajectory = dynamics.newTrajectory(maxSteps, lanes);
        update = trajectory.bind(equations);
        size = trajectory.state().length;
        variables =
                new double[size + 2 * dynamics.model().network().observables().size() * lanes];
        variableAdjoint = new double[variables.length];
        outputs = new double[size + 2 * lanes];
        weights = new double[outputs.length];
        scores = new double[lanes];
        share = new double[dynamics.model().free().size()];
    }

    void loosen(double factor) {
        trajectory.loosen(factor);
    }

    /**
     * The members' log densities on their Gaussian scales, which the next call overwrites. Their gradient is added to
     * the array, if there is one. Null, with nothing added, where the case is not ordinary or the solve fails.
     */
    double @Nullable [] add(Batch batch, double[] parameters, double @Nullable [] gradient) {
        try {
            return forward(batch, parameters, gradient != null) && (gradient == null || reverse(batch, gradient))
                    ? scores
                    : null;
        } catch (NumericalException failure) {
            return null;
        }
    }

    private boolean forward(Batch batch, double[] parameters, boolean record) {
        Protocol protocol = batch.protocol();
        double[] times = protocol.times();
        double[] state = trajectory.state();
        if (marks.length < times.length) {
            marks = new int[times.length];
        }
        Arrays.fill(scores, 0);
        trajectory.start(parameters, protocol, record);
        for (int row = 0; row < times.length; row++) {
            trajectory.moveTo(row);
            System.arraycopy(state, 0, variables, 0, size);
            System.arraycopy(batch.rows()[row], 0, variables, size, variables.length - size);
            update.apply(times[row], variables, outputs);
            System.arraycopy(outputs, 0, state, 0, size);
            for (int lane = 0; lane < lanes; lane++) {
                scores[lane] += outputs[size + lane];
                if (outputs[size + lanes + lane] != 0 || !Double.isFinite(scores[lane])) {
                    return false;
                }
            }
            trajectory.tape().push(variables);
            marks[row] = trajectory.mark();
        }
        return true;
    }

    private boolean reverse(Batch batch, double[] gradient) {
        double[] times = batch.protocol().times();
        double[] adjoint = trajectory.adjoint();
        for (int lane = 0; lane < lanes; lane++) {
            weights[size + lane] = lane < batch.members().length ? 1 : 0;
        }
        for (int row = times.length - 1; row >= 0; row--) {
            trajectory.rewind(marks[row]);
            trajectory.tape().pop(variables);
            System.arraycopy(adjoint, 0, weights, 0, size);
            update.pullback(times[row], variables, weights, variableAdjoint);
            System.arraycopy(variableAdjoint, 0, adjoint, 0, size);
        }
        trajectory.rewind(0);
        Arrays.fill(share, 0);
        trajectory.drainGradient(share);
        if (!Double.isFinite(Vectors.largestMagnitude(share))) {
            return false;
        }
        Vectors.addScaled(gradient, 1, share);
        return true;
    }
}
