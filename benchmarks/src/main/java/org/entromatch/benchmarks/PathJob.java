package org.entromatch.benchmarks;

import java.util.List;
import org.entromatch.common.Method;
import org.entromatch.common.Scheme;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.stochastic.Ensemble;
import org.entromatch.forward.internal.stochastic.PathSimulator;
import org.entromatch.forward.internal.stochastic.SampleMoments;

/**
 * The moments of 1,000 paths on one thread, read at each whole time.
 *
 * @param step NaN for jumps
 */
record PathJob(String model, Method method, double step, int end) {
    static final int PATHS = 1000;

    static PathJob named(String name) {
        return switch (name) {
            case "ssa" -> new PathJob("gene-expression", Method.SSA, Double.NaN, 20);
            case "splitting" -> new PathJob("repressilator", Method.SDE, 0.02, 20);
            default -> throw new IllegalArgumentException("no job is called " + name);
        };
    }

    Prepared prepared() {
        return Prepared.of(Workload.model(model).network(), List.of());
    }

    Ensemble ensemble() {
        Prepared prepared = prepared();
        Solver solver =
                Double.isNaN(step) ? Solver.of(method) : Solver.of(method).withStep(step);
        return new PathSimulator(
                        prepared, solver, Scheme.SPLITTING, prepared.network().stateSymbols())
                .ensemble(new double[0], Protocol.of(prepared, Workload.times(1, end)), PATHS, TaskRunner.SERIAL);
    }

    static SampleMoments run(Ensemble ensemble, long seed) {
        return ensemble.moments(PATHS, seed, false, TaskRunner.SERIAL);
    }
}
