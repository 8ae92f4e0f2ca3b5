package org.entromatch.forward;

import java.util.List;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.GaussianCourse;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.stochastic.Ensemble;
import org.entromatch.forward.internal.stochastic.PathSimulator;
import org.entromatch.forward.internal.stochastic.SampleMoments;
import org.entromatch.forward.internal.stochastic.Scheme;

/** Runs a model forward at its own parameter values. */
public final class Simulation {
    private Simulation() {}

    /**
     * The Gaussian that a method gives at each of some ascending times.
     *
     * @throws org.entromatch.common.NumericalException if the solution blows up
     */
    public static Moments moments(Model model, double[] times, Solver solver) {
        Dynamics dynamics = Dynamics.of(model.network(), solver, List.of());
        GaussianCourse course = new GaussianCourse(dynamics);
        GaussianCourse.Result result =
                course.solve(new double[0], Protocol.of(dynamics.model(), times), Dynamics.PATIENT);
        return new Moments(course.names(), times.clone(), result.mean(), result.covariance(), result.warnings());
    }

    /** The sample moments of paths under {@code sde} or {@code ssa}. They depend on the seed, and not on the machine. */
    public static Moments sampled(Model model, double[] times, Method method, int paths, long seed) {
        if (paths < 2) {
            throw new InputException("sample moments need at least 2 paths, not " + paths);
        }
        Prepared prepared = Prepared.of(model.network(), List.of());
        List<Network.Definition> outputs = prepared.network().outputs();
        TaskRunner runner = TaskRunner.threads(Runtime.getRuntime().availableProcessors());
        Ensemble ensemble = PathSimulator.of(
                        prepared,
                        method,
                        Scheme.SPLITTING,
                        outputs.stream().map(Network.Definition::value).toList())
                .ensemble(new double[0], Protocol.of(prepared, times), paths, runner);
        SampleMoments sample = ensemble.moments(paths, seed, true, runner);
        return new Moments(
                outputs.stream().map(Network.Definition::name).toList(),
                times.clone(),
                sample.means(),
                sample.covariances(),
                ensemble.warnings());
    }
}
