package org.entromatch.forward;

import java.util.List;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.GaussianCourse;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.master.MasterMoments;
import org.entromatch.forward.internal.mixture.MixtureMoments;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.stability.Drift;
import org.entromatch.forward.stability.Stability;

/** Runs a model forward at its own parameter values. */
public final class Simulation {
    private Simulation() {}

    /**
     * The mean and covariance that a method gives at each of some ascending times.
     *
     * @throws org.entromatch.common.NumericalException if the solution blows up
     */
    public static Moments moments(Model model, double[] times, Solver solver) {
        Prepared prepared = Prepared.of(model.network(), List.of());
        Protocol protocol = Protocol.of(prepared, times);
        GaussianCourse.Result result =
                switch (solver.method()) {
                    case FSP -> MasterMoments.solve(prepared, protocol);
                    case MIXTURE -> MixtureMoments.solve(prepared, solver, protocol);
                    default -> {
                        Dynamics dynamics = Dynamics.of(prepared, solver);
                        dynamics.requireValid();
                        yield new GaussianCourse(dynamics).solve(new double[0], protocol, Dynamics.PATIENT);
                    }
                };
        return new Moments(
                prepared.network().outputs().stream()
                        .map(Network.Definition::name)
                        .toList(),
                times.clone(),
                result.mean(),
                result.covariance(),
                result.warnings());
    }

    /**
     * The sample moments of paths under {@code ssa}, {@code leap} or {@code sde}. They depend on the seed, and not on the machine.
     */
    public static Moments sampled(Model model, double[] times, Method method, int paths, long seed) {
        if (paths < 2) {
            throw new InputException("sample moments need at least 2 paths, not " + paths);
        }
        return new SamplePaths(model, times, method).runs(paths).seed(seed).moments(true);
    }

    /** The fixed points of the drift, under the default inputs and at the initial time. */
    public static Stability stability(Model model) {
        return Drift.stability(model.network());
    }

    /** The same with time held at another value. */
    public static Stability stability(Model model, double time) {
        if (!Double.isFinite(time)) {
            throw new InputException("`time()` must be a finite number.");
        }
        return Drift.stability(model.network(), time);
    }
}
