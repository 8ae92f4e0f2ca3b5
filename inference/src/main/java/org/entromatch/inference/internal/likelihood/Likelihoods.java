package org.entromatch.inference.internal.likelihood;

import org.entromatch.common.Design;
import org.entromatch.common.InputException;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.network.Network;

/** Makes the likelihood that suits a data set's design. */
public final class Likelihoods {
    private Likelihoods() {}

    public static Likelihood of(Network network, TimeCourses data, Solver solver, TaskRunner runner) {
        return data.problem() != null
                ? new PetabLikelihood(data.problem(), solver)
                : of(compile(network, solver), data, runner);
    }

    /** For many data sets of one model, which is then compiled once. */
    public static SolvedLikelihood of(Dynamics dynamics, TimeCourses data, TaskRunner runner) {
        if (data.problem() != null) {
            throw new InputException("this needs a model and a table of data, and cannot be done with a PEtab problem");
        }
        data.series().forEach(series -> dynamics.model().requireNotBeforeStart(series.times()[0]));
        return data.design() == Design.TRACKED
                ? new TrackedLikelihood(dynamics, data, runner)
                : new SnapshotLikelihood(dynamics, data);
    }

    public static Dynamics compile(Network network, Solver solver) {
        return Dynamics.of(
                network,
                solver,
                network.estimated().stream().map(Network.Parameter::name).toList());
    }
}
