package org.entromatch.inference.internal.fit.correction;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.entromatch.common.Design;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Vectors;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.Matrices;
import org.entromatch.inference.internal.density.Point;
import org.entromatch.inference.internal.density.prior.Priors;
import org.entromatch.inference.internal.likelihood.Likelihood;

/**
 * How much an estimate scatters when its likelihood is not the data's own, by the sandwich of White (1982). A score is one cell's
 * or row's gradient, along the posterior's whitened axes.
 */
public final class ScoreScatter {
    /** So many gradients of skewed cells give their variance to about a tenth. */
    private static final int WANTED_UNITS = 4000;

    private static final int MAX_DATA_SETS = 256;

    /** In posterior sd. */
    private static final double STEP = 0.05;

    /** Of the prior's share of a variance. Without it, a parameter that the data hardly touch could set the power. */
    private static final double SLACK = 0.05;

    private static final double LEAST_POWER = 1e-8;
    private static final int BISECTIONS = 12;

    private final Gaussian peak;
    private final int dataSets;

    /** By axis and cell, less what the model expects. */
    private final double[][] measured;

    /** The covariance of a simulated data set's whole score. */
    private final DMatrixRMaj ofModel;

    /** The prior's share of the posterior's curvature. */
    private final DMatrixRMaj ofPrior;

    /**
     * What makes every interval wide enough.
     *
     * @param power of the likelihood
     * @param widening the largest factor on an sd that comes of it
     */
    public record Tempering(double power, double widening) {}

    /** From the {@link #scores} of the data, and of none or several simulated data sets. */
    ScoreScatter(double[][] scores, List<double[][]> simulated, Priors priors, Gaussian peak) {
        this.peak = peak;
        dataSets = simulated.size();
        int size = scores.length;
        // What the approximation gets wrong in every data set alike is bias, and not scatter.
        double[][] expected = IntStream.range(0, size)
                .mapToObj(axis -> dataSets == 0
                        ? new double[scores[axis].length]
                        : Matrices.mean(simulated.stream().map(set -> set[axis]).toList()))
                .toArray(double[][]::new);
        measured = less(scores, expected);
        ofModel = new DMatrixRMaj(size, size);
        for (double[][] set : simulated) {
            var own = new DMatrixRMaj(less(set, expected));
            CommonOps_DDRM.multAddTransB(1.0 / (dataSets - 1), own, own, ofModel);
        }
        double[][] curvature = slopes(
                position ->
                        peak.whitenGradient(Point.withGradient(priors, position).gradient()),
                peak);
        ofPrior = Matrices.mapEigenvalues(new DMatrixRMaj(curvature), value -> Math.max(0, Math.min(1, -value)));
    }

    static int dataSetsFor(TimeCourses data) {
        int units = data.design() == Design.TRACKED ? data.experiments().size() : data.rows();
        return Math.min(MAX_DATA_SETS, 2 + WANTED_UNITS / units);
    }

    /** By axis, and then by cell or row. */
    static double[][] scores(Likelihood likelihood, Priors priors, Gaussian peak) {
        UnaryOperator<double[]> terms = likelihood.pointwise().orElseThrow();
        return slopes(position -> terms.apply(priors.constrain(position)), peak);
    }

    private static double[][] slopes(UnaryOperator<double[]> function, Gaussian peak) {
        return IntStream.range(0, peak.dimension())
                .mapToObj(axis -> Vectors.unit(peak.dimension(), axis))
                .map(axis -> Vectors.times(
                        0.5 / STEP,
                        Vectors.plus(
                                function.apply(peak.move(peak.mean(), STEP, axis)),
                                -1,
                                function.apply(peak.move(peak.mean(), -STEP, axis)))))
                .toArray(double[][]::new);
    }

    private static double[][] less(double[][] scores, double[][] expected) {
        return IntStream.range(0, scores.length)
                .mapToObj(axis -> Vectors.plus(scores[axis], -1, expected[axis]))
                .toArray(double[][]::new);
    }

    /**
     * The highest power at which no estimate scatters more than its posterior says. The prior is not tempered, so the
     * more it has to say, the lower that power must be.
     *
     * @param ofSimulation the share of the model's scatter that the error of a correction adds
     */
    Tempering tempering(double ofSimulation) {
        double low = suffices(1, ofSimulation) ? 1 : LEAST_POWER;
        if (!suffices(low, ofSimulation)) {
            throw new NumericalException("the scatter of its gradient is not finite");
        }
        double high = 1;
        for (int i = 0; i < BISECTIONS && low < high; i++) {
            double middle = Math.sqrt(low * high);
            if (suffices(middle, ofSimulation)) {
                low = middle;
            } else {
                high = middle;
            }
        }
        DMatrixRMaj covariance = covariance(low);
        return new Tempering(
                low,
                Arrays.stream(peak.root())
                        .mapToDouble(row -> Math.sqrt(form(covariance, row) / Vectors.dot(row, row)))
                        .reduce(1, Math::max));
    }

    private DMatrixRMaj covariance(double power) {
        return Matrices.mapEigenvalues(ofPrior, share -> 1 / (power + (1 - power) * share));
    }

    private boolean suffices(double power, double ofSimulation) {
        DMatrixRMaj covariance = covariance(power);
        return Arrays.stream(peak.root()).allMatch(row -> {
            // How a parameter's estimate follows the score.
            double[] response = times(covariance, row);
            double model = form(ofModel, response);
            double scatter = power * power * (larger(model, response) + ofSimulation * model);
            return scatter + (1 - SLACK) * form(ofPrior, response) <= Vectors.dot(row, response);
        });
    }

    /** An excess of the data's scatter counts as far as it stands out of its own noise, which one stray cell does not. */
    private double larger(double model, double[] response) {
        double[] pulls = new double[measured[0].length];
        for (int axis = 0; axis < response.length; axis++) {
            Vectors.addScaled(pulls, response[axis], measured[axis]);
        }
        double[] squares = Arrays.stream(pulls).map(pull -> pull * pull).toArray();
        if (dataSets == 0) {
            return StatUtils.sum(squares);
        }
        double excess = StatUtils.sum(squares) - model * (1 + 1.0 / dataSets);
        // A single row cannot show its own noise, and has at least that of a Gaussian's square.
        double noise = Math.max(squares.length * StatUtils.variance(squares), 2 * StatUtils.sumSq(squares) / 3);
        return model + (excess > Math.sqrt(noise) ? excess - noise / excess : 0);
    }

    private static double[] times(DMatrixRMaj matrix, double[] vector) {
        return CommonOps_DDRM.mult(matrix, new DMatrixRMaj(vector), null).getData();
    }

    private static double form(DMatrixRMaj matrix, double[] vector) {
        return Vectors.dot(vector, times(matrix, vector));
    }
}
