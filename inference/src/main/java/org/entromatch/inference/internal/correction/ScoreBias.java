package org.entromatch.inference.internal.correction;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.ejml.dense.row.CommonOps_DDRM;
import org.entromatch.common.internal.Vectors;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.synthetic.ExperimentSimulator;
import org.entromatch.inference.internal.compiled.CompiledModel;
import org.entromatch.inference.internal.density.Matrices;
import org.entromatch.inference.internal.likelihood.Likelihood;
import org.entromatch.inference.internal.work.Work;

/**
 * Holds an approximate likelihood against simulation. The exact one's gradient averages zero over data that are
 * simulated at the same parameters, so the average that is left is the approximation's pull on the estimate.
 *
 * @param bias that average, along the anchor's whitened axes
 * @param scatter the gradient's variance over what the curvature says, averaged over the axes
 */
public record ScoreBias(double[] bias, double scatter, int dataSets) {
    private static final int DATA_SETS = 32;

    public static ScoreBias of(
            CompiledModel model,
            Function<TimeCourses, Likelihood> approximation,
            TimeCourses data,
            Displacement anchor,
            Work work) {
        double[] parameters = anchor.origin();
        Experiment longest = Collections.max(data.experiments(), Comparator.comparingDouble(Experiment::lastTime));
        ExperimentSimulator.Source source = new SimulationBudget(
                        model, longest.protocol(longest.firstRows()), parameters, true)
                .simulator()
                .source(parameters, data, work.runner());
        Runnable tick = work.stage("checking against simulation", 0, DATA_SETS);
        List<double[]> scores = work.each(
                DATA_SETS,
                double[].class,
                (k, own) -> {
                    double[] gradient = new double[parameters.length];
                    approximation
                            .apply(source.draw(work.part(k).seed(), work.runner()))
                            .value(parameters, gradient);
                    return anchor.anchor()
                            .whitenGradient(
                                    anchor.priors().byPosition(anchor.anchor().mean(), gradient));
                },
                k -> tick.run());
        return new ScoreBias(
                Matrices.mean(scores),
                CommonOps_DDRM.trace(Matrices.scatter(scores)) / (DATA_SETS - 1) / parameters.length,
                DATA_SETS);
    }

    /** The factor by which the posterior's sds must grow, for the scatter and for this check's own error. */
    public double widening() {
        return Math.sqrt(Math.max(1, scatter) + scatter / dataSets);
    }

    /** The likelihood without the pull, and that much wider. */
    public Adjusted removedFrom(Likelihood likelihood, Displacement anchor) {
        return Adjusted.tilted(likelihood, anchor, Vectors.times(-1, bias)).tempered(1 / (widening() * widening()));
    }
}
