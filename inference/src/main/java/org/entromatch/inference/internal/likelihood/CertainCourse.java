package org.entromatch.inference.internal.likelihood;

import java.util.Arrays;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Onlooker;
import org.entromatch.forward.internal.dynamics.Trajectory;
import org.jspecify.annotations.Nullable;

/** Scores experiments where the parameters decide the state: {@code Σ log p(y | x(t))}. One thread's. */
public final class CertainCourse {
    private final Trajectory trajectory;
    private final BoundFunction read;
    private final RowDensity density;
    private final double[] arguments;
    private final double[] adjoint;
    private final double[] stateAdjoint;

    /** For dynamics without a covariance, and their function from {@link #compile}. */
    public CertainCourse(Dynamics dynamics, CompiledFunction function, int maxSteps) {
        trajectory = dynamics.newTrajectory(maxSteps);
        read = trajectory.bind(function);
        density = new RowDensity(dynamics.model().network().observables());
        arguments = new double[function.outputCount()];
        adjoint = new double[arguments.length];
        stateAdjoint = new double[trajectory.state().length];
    }

    public static CompiledFunction compile(Dynamics dynamics) {
        return dynamics.compile(
                closure -> RowDensity.arguments(dynamics.model().network().observables()));
    }

    public void loosen(double factor) {
        trajectory.loosen(factor);
    }

    /** The log-likelihood. Its gradient is added to the array, and its terms are put into theirs, if there is one. */
    public double add(
            Observations data, double[] parameters, double @Nullable [] gradient, double @Nullable [][] terms) {
        int[] marks = new int[data.rows().size()];
        double total = 0;
        trajectory.start(parameters, data.protocol(), gradient != null);
        for (int stop = 0; stop < marks.length; stop++) {
            double time = trajectory.moveTo(stop);
            read.apply(time, trajectory.state(), arguments);
            Arrays.fill(adjoint, 0);
            for (int i = 0; i < data.rows().get(stop).size(); i++) {
                MeasuredRow row = data.rows().get(stop).get(i);
                double term = density.logDensity(row, arguments);
                if (!Double.isFinite(term)) {
                    throw density.impossible(row, arguments, time);
                }
                total += row.count() * term;
                if (terms != null) {
                    terms[stop][i] = term;
                }
                if (gradient != null) {
                    density.addScore(row, arguments, row.count(), adjoint);
                }
            }
            if (gradient != null) {
                // A score does not change the state, so its share of the adjoint is known at once.
                read.pullback(time, trajectory.state(), adjoint, stateAdjoint);
                trajectory.tape().push(stateAdjoint);
                marks[stop] = trajectory.mark();
            }
        }
        if (gradient != null) {
            new Onlooker(trajectory).rewindShares(marks, marks.length, gradient);
        }
        return total;
    }
}
