package org.entromatch.inference.internal.correction;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.Matrices;
import org.entromatch.inference.internal.density.Point;
import org.entromatch.inference.internal.posterior.Posterior;
import org.entromatch.inference.internal.prior.Priors;

/**
 * The spread of an estimate from exact moments, by the scatter of the cells' own scores (White 1982). It stands in
 * where no cells can be simulated.
 */
final class ObservedSandwich {
    /** Fewer cells say too little of their scatter. */
    static final int MIN_CELLS = 100;

    private static final double STEP = 0.3;

    private ObservedSandwich() {}

    /** The sds, in unconstrained space, about a peak of the posterior. */
    static double[] sds(Posterior posterior, Gaussian peak) {
        Priors priors = posterior.priors();
        UnaryOperator<double[]> terms = posterior.likelihood().pointwise().orElseThrow();
        int size = peak.dimension();
        double[][] scores = new double[size][];
        double[][] ofPrior = new double[size][];
        for (int axis = 0; axis < size; axis++) {
            double[] ahead = peak.move(peak.mean(), STEP, Vectors.unit(size, axis));
            double[] behind = peak.move(peak.mean(), -STEP, Vectors.unit(size, axis));
            scores[axis] = Vectors.times(
                    0.5 / STEP,
                    Vectors.plus(terms.apply(priors.constrain(ahead)), -1, terms.apply(priors.constrain(behind))));
            ofPrior[axis] = peak.whitenGradient(Vectors.times(
                    0.5 / STEP,
                    Vectors.plus(
                            Point.withGradient(priors, behind).gradient(),
                            -1,
                            Point.withGradient(priors, ahead).gradient())));
        }
        var middle = new DMatrixRMaj(size, size);
        Arrays.setAll(
                middle.data, at -> Vectors.dot(scores[at / size], scores[at % size]) + ofPrior[at / size][at % size]);
        return peak.reshaped(Matrices.mapEigenvalues(middle, value -> Math.max(value, 1e-6)))
                .sds();
    }
}
