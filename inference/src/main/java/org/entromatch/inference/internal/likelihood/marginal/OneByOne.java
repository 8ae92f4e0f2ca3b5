package org.entromatch.inference.internal.likelihood.marginal;

import java.util.Arrays;
import java.util.function.Function;
import org.entromatch.common.NumericalException;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.inference.internal.likelihood.CertainCourse;
import org.entromatch.inference.internal.likelihood.Observations;

/** Solves a cell once for each value of its effects, which serves any model. */
final class OneByOne implements CellSolver {
    private final EffectsModel model;
    private final CertainCourse course;
    private double work;

    OneByOne(EffectsModel model) {
        this.model = model;
        course = new CertainCourse(model.dynamics, model.arguments, Dynamics.HASTY);
    }

    @Override
    public Function<double[][], double[]> at(Observations cell, double[] parameters) {
        return nodes -> Arrays.stream(nodes)
                .mapToDouble(effects -> {
                    work += 1000
                            + cell.rows().size()
                                    * (300
                                            + 150.0
                                                    * model.dynamics
                                                            .model()
                                                            .network()
                                                            .states()
                                                            .size());
                    try {
                        return course.add(cell, model.joined(parameters, effects), null, null);
                    } catch (NumericalException impossible) {
                        return Double.NEGATIVE_INFINITY;
                    }
                })
                .toArray();
    }

    @Override
    public void loosen(double factor) {
        course.loosen(factor);
    }

    @Override
    public double takeWork() {
        double taken = work;
        work = 0;
        return taken;
    }
}
