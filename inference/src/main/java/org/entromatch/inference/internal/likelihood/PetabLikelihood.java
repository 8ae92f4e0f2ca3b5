package org.entromatch.inference.internal.likelihood;

import java.util.List;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Solver;
import org.entromatch.datasets.internal.petab.PetabProblem;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.inference.internal.density.LogDensity;
import org.jspecify.annotations.Nullable;

/** The likelihood of a PEtab problem. Its measurements are independent, as if each came from another cell. */
public final class PetabLikelihood implements Likelihood {
    private final PetabProblem problem;
    private final PetabSchedule schedule;

    public PetabLikelihood(PetabProblem problem, Solver solver) {
        this.problem = problem;
        schedule = PetabSchedule.scoring(problem, solver);
    }

    @Override
    public List<Network.Parameter> parameters() {
        return problem.network().parameters();
    }

    @Override
    public LogDensity newEvaluator() {
        PetabRunner runner = new PetabRunner(schedule, problem.measurementCount(), Dynamics.HASTY);
        return new LogDensity() {
            @Override
            public int dimension() {
                return parameters().size();
            }

            @Override
            public void loosen(double factor) {
                runner.loosen(factor);
            }

            @Override
            public double at(double[] position, double @Nullable [] gradientOut) {
                try {
                    return runner.run(position, gradientOut);
                } catch (NumericalException failure) {
                    return Double.NEGATIVE_INFINITY;
                }
            }
        };
    }

    @Override
    public double value(double[] parameters, double @Nullable [] gradientOut) {
        return patientRunner().run(parameters, gradientOut);
    }

    @Override
    public double[] pointwise(double[] parameters) {
        return solved(parameters).terms;
    }

    /** The mean of each measurement's observable, in the order of the table. */
    public double[] simulated(double[] parameters) {
        return solved(parameters).simulated;
    }

    private PetabRunner solved(double[] parameters) {
        PetabRunner runner = patientRunner();
        runner.run(parameters, null);
        return runner;
    }

    private PetabRunner patientRunner() {
        return new PetabRunner(schedule, problem.measurementCount(), Dynamics.PATIENT);
    }
}
