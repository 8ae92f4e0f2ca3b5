package org.entromatch.inference.internal.fit.correction;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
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
 * How much an estimate scatters when its likelihood is not the data's own, by the sandwich of White (1982). Each array
 * has a share of the posterior's variance for each parameter.
 *
 * @param ofModel from the gradients of simulated cells
 * @param ofData from those of the measured cells, which may scatter more than the model lets them
 * @param ofPrior the share that the prior decides
 */
public record ScoreScatter(double[] ofModel, double[] ofData, double[] ofPrior) {
    /** So many gradients of skewed cells give their variance to about a tenth. */
    private static final int WANTED_UNITS = 4000;

    private static final int MAX_DATA_SETS = 128;

    /** In posterior sd. */
    private static final double STEP = 0.05;

    static int dataSetsFor(TimeCourses data) {
        int units = data.design() == Design.TRACKED ? data.experiments().size() : data.rows();
        return Math.min(MAX_DATA_SETS, 2 + WANTED_UNITS / units);
    }

    /** By parameter and then by cell or row: how far that one's gradient moves the estimate, in its sds. */
    static double[][] scores(Likelihood likelihood, Priors priors, Gaussian peak) {
        UnaryOperator<double[]> terms = likelihood.pointwise().orElseThrow();
        return IntStream.range(0, peak.dimension())
                .mapToObj(i -> slope(position -> terms.apply(priors.constrain(position)), peak, i))
                .toArray(double[][]::new);
    }

    /** Along the line on which the posterior's peak moves when a parameter is pulled. */
    private static double[] slope(UnaryOperator<double[]> function, Gaussian peak, int parameter) {
        double[] step = Vectors.times(STEP, direction(peak, parameter));
        return Vectors.times(
                0.5 / STEP,
                Vectors.plus(
                        function.apply(Vectors.plus(peak.mean(), 1, step)),
                        -1,
                        function.apply(Vectors.plus(peak.mean(), -1, step))));
    }

    private static double[] direction(Gaussian peak, int parameter) {
        double[] row = peak.root()[parameter];
        return peak.move(new double[row.length], 1 / Math.sqrt(Vectors.dot(row, row)), row);
    }

    /** From the {@link #scores} of the data, and of none or several simulated data sets. */
    static ScoreScatter of(double[][] measured, List<double[][]> simulated, Priors priors, Gaussian peak) {
        int sets = simulated.size();
        var scatter =
                new ScoreScatter(new double[measured.length], new double[measured.length], new double[measured.length]);
        for (int each = 0; each < measured.length; each++) {
            int i = each;
            // What the approximation gets wrong in every data set alike is bias, and not scatter.
            double[] expected = sets == 0
                    ? new double[measured[i].length]
                    : Matrices.mean(simulated.stream().map(set -> set[i]).toList());
            simulated.forEach(set -> scatter.ofModel[i] += squaredDistance(set[i], expected) / (sets - 1));
            scatter.ofData[i] = sets == 0
                    ? Vectors.dot(measured[i], measured[i])
                    : ofData(Vectors.plus(measured[i], -1, expected), scatter.ofModel[i], sets);
            scatter.ofPrior[i] = Math.max(
                    0,
                    -Vectors.dot(
                            direction(peak, i),
                            slope(
                                    position ->
                                            Point.withGradient(priors, position).gradient(),
                                    peak,
                                    i)));
        }
        return scatter;
    }

    /** An excess over the model's scatter counts as far as it stands out of its own noise, which one stray cell does not. */
    private static double ofData(double[] scores, double ofModel, int sets) {
        double[] squares = Arrays.stream(scores).map(score -> score * score).toArray();
        double excess = StatUtils.sum(squares) - ofModel * (1 + 1.0 / sets);
        double noise = squares.length * StatUtils.variance(squares);
        return ofModel + (excess > Math.sqrt(noise) ? excess - noise / excess : 0);
    }

    private static double squaredDistance(double[] from, double[] to) {
        double[] difference = Vectors.plus(from, -1, to);
        return Vectors.dot(difference, difference);
    }

    /**
     * The factor on the sds that leaves no interval too narrow.
     *
     * @param ofSimulation the share of the model's scatter that the error of a correction adds
     */
    double widening(double ofSimulation) {
        double widest = IntStream.range(0, ofModel.length)
                .mapToDouble(i -> Math.max(ofModel[i], ofData[i]) + ofSimulation * ofModel[i] + ofPrior[i])
                .reduce(1, Math::max);
        if (!Double.isFinite(widest)) {
            throw new NumericalException("the scatter of its gradient is not finite");
        }
        return Math.sqrt(widest);
    }
}
