package org.entromatch.inference.internal.likelihood;

import org.entromatch.common.Solver;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.inference.internal.likelihood.compiled.CompiledModel;

/** Compiles and binds in one step. */
public final class Likelihoods {
    private Likelihoods() {}

    public static Likelihood of(Network network, TimeCourses data, Solver solver, TaskRunner runner) {
        return new CompiledModel(network, data, solver).bind(data, runner);
    }

    static Dynamics compile(Network network, Solver solver) {
        return Dynamics.of(
                network,
                solver,
                network.estimated().stream().map(Network.Parameter::name).toList());
    }
}
