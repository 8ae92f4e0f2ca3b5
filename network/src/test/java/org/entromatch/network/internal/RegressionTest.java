package org.entromatch.network.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** The filter and its integrals against one dense Gaussian over all rows. */
class RegressionTest {
    private final Setting setting;
    private final GenePanel panel;
    private final TargetGene target;
    private final int[] measured;

    RegressionTest() {
        TimeCourses data = Courses.noise(3, 3);
        data.experiments().get(1).values()[0][2] = Double.NaN;
        data.experiments().get(2).values()[0][0] = Double.NaN;
        setting = Courses.setting(data, new Perturbations(new Perturbations.Window(0.5, 4), Map.of()));
        panel = setting.panel();
        target = TargetGene.unregulated(setting, 0)
                .with(new Kinetics(-0.4, -4, 0.7, -5, 1.6), setting)
                .with(Link.of(1, setting.protein(1, 2, true), new Link.Shape(0.5, 1, 0.6)))
                .with(Link.of(2, setting.protein(2, 0, true), new Link.Shape(0.4, 2, -0.3)))
                .withPushes(List.of(Push.SHIFT, Push.OVERRIDE, Push.NONE));
        measured = IntStream.range(0, panel.rows())
                .filter(row -> !Double.isNaN(level()[row]))
                .toArray();
    }

    private double[] level() {
        return panel.profiles().get(0).level();
    }

    /** The levels as a constant, in column 0, plus a linear map of standard normals: weights, amounts and noises. */
    private RealMatrix levels(Regression.@Nullable Weights fixed) {
        int terms = target.terms();
        double[][] columns = new double[terms][panel.rows()];
        Terms.fill(target, columns);
        double[][] map = new double[panel.rows()][1 + terms + panel.series() + panel.rows()];
        for (int series = 0; series < panel.series(); series++) {
            int first = panel.start()[series];
            Push push = target.pushes().get(series);
            map[first][0] = panel.profiles().get(0).startMean();
            map[first][map[0].length - 1 - first] =
                    Math.sqrt(panel.profiles().get(0).startVariance());
            for (int row = first + 1; row < panel.start()[series + 1]; row++) {
                double kept = Math.exp(-target.kinetics().decay() * panel.step()[row]);
                map[row] =
                        Arrays.stream(map[row - 1]).map(entry -> kept * entry).toArray();
                map[row][map[0].length - 1 - row] = Math.sqrt(target.steps().process()[row]);
                boolean pushed = panel.time()[row] > 0.5 && panel.time()[row] <= 4;
                for (int term = 0; term < terms && !(pushed && push == Push.OVERRIDE); term++) {
                    map[row][0] +=
                            columns[term][row] * (fixed == null ? Terms.priorMean(target, term) : fixed.terms()[term]);
                    map[row][1 + term] += fixed == null ? columns[term][row] * Terms.priorSd(target, term) : 0;
                }
                if (pushed) {
                    map[row][0] += (1 - kept) * (fixed == null ? 0 : fixed.amounts()[series]);
                    map[row][1 + terms + series] += fixed == null ? (1 - kept) * Math.sqrt(push.variance()) : 0;
                }
            }
        }
        return MatrixUtils.createRealMatrix(map);
    }

    /** Gaussian conditioning on the measurements. */
    private final class Dense {
        final RealVector mean;
        final RealMatrix map;
        final RealMatrix seen;
        final RealMatrix precision;
        final RealVector residual;

        Dense(Regression.@Nullable Weights fixed) {
            RealMatrix levels = levels(fixed);
            mean = levels.getColumnVector(0);
            map = levels.getSubMatrix(0, panel.rows() - 1, 1, levels.getColumnDimension() - 1);
            seen = map.getSubMatrix(
                    measured, IntStream.range(0, map.getColumnDimension()).toArray());
            RealMatrix noise = MatrixUtils.createRealDiagonalMatrix(Arrays.stream(measured)
                    .mapToDouble(row -> target.steps().measurement()[row])
                    .toArray());
            precision = MatrixUtils.inverse(seen.multiply(seen.transpose()).add(noise));
            residual = MatrixUtils.createRealVector(Arrays.stream(measured)
                    .mapToDouble(row -> level()[row] - levels.getEntry(row, 0))
                    .toArray());
        }

        RealVector normals() {
            return seen.preMultiply(precision.operate(residual));
        }
    }

    @Test
    void theEvidenceIsTheDensityOfAllMeasurements() {
        var dense = new Dense(null);
        double expected = -0.5
                * (measured.length * Math.log(2 * Math.PI)
                        - Math.log(new LUDecomposition(dense.precision).getDeterminant())
                        + dense.residual.dotProduct(dense.precision.operate(dense.residual)));
        assertThat(new Regression(panel).logEvidence(target)).isCloseTo(expected, within(1e-8));
    }

    @Test
    void theWeightsAreTheConditionalMeans() {
        RealVector normals = new Dense(null).normals();
        Regression.Weights weights = new Regression(panel).weights(target, () -> 0);
        for (int term = 0; term < target.terms(); term++) {
            assertThat(weights.terms()[term])
                    .isCloseTo(
                            Terms.priorMean(target, term) + Terms.priorSd(target, term) * normals.getEntry(term),
                            within(1e-8));
        }
        for (int series = 0; series < panel.series(); series++) {
            assertThat(weights.amounts()[series])
                    .isCloseTo(
                            Math.sqrt(target.pushes().get(series).variance())
                                    * normals.getEntry(target.terms() + series),
                            within(1e-8));
        }
    }

    @Test
    void theSmootherConditionsOnAllMeasurements() {
        var weights = new Regression.Weights(new double[] {0.4, 0.5, -0.2, 0.3}, new double[] {0.2, 0.7, 0});
        var dense = new Dense(weights);
        RealVector mean = dense.mean.add(dense.map.operate(dense.normals()));
        RealMatrix cross = dense.seen.multiply(dense.map.transpose());
        RealMatrix covariance = dense.map
                .multiply(dense.map.transpose())
                .subtract(cross.transpose().multiply(dense.precision).multiply(cross));
        Course.Levels course = new Regression(panel).smooth(target, weights).smoothed();
        assertThat(course.mean()).containsExactly(mean.toArray(), within(1e-9));
        assertThat(course.variance())
                .containsExactly(
                        IntStream.range(0, panel.rows())
                                .mapToDouble(row -> covariance.getEntry(row, row))
                                .toArray(),
                        within(1e-9));
    }

    @Test
    void aProteinFollowsARampWithItsLag() {
        double[] times = IntStream.range(0, 40).asDoubleStream().toArray();
        Setting ramp =
                Courses.setting(Courses.tracked(List.of(Courses.cell("", times, times, times))), Perturbations.PLAIN);
        double scale = ramp.panel().profiles().get(0).scale();
        double protein = (38.75 - Protein.lag(4)) / scale;
        assertThat(ramp.protein(0, 4, true).response(0.8, 1).late()[39])
                .isCloseTo(protein * protein / (0.64 + protein * protein) - 0.5, within(1e-8));
    }
}
