package org.entromatch.inference.internal.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.entromatch.inference.internal.likelihood.Problems.row;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.MultivariateNormalDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.stat.correlation.Covariance;
import org.entromatch.common.Design;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.synthetic.ExperimentSimulator;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.network.Network;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Values against closed forms. */
class LikelihoodTest {
    private static final Solver TIGHT = Solver.of(Method.EM).withRtol(1e-10);
    private static final double[] NONE = {};
    private static final String WALK =
            "state x ~ normal(1, 2)\nd(x) = 0.5*dt + dW(a)\nobserve y ~ normal(x, 0.3)\nobserve z ~ normal(2*x, 1)";

    private static double logNormal(double x, double mean, double variance) {
        return new NormalDistribution(mean, Math.sqrt(variance)).logDensity(x);
    }

    @Test
    void theFilterIsTheJointGaussianOfATrack() {
        Likelihood likelihood = Problems.of(WALK, Design.TRACKED, TIGHT, row(1, 2, 3.5), row(3, Double.NaN, 6));
        var joint = new MultivariateNormalDistribution(
                row(1.5, 3, 5), new double[][] {{5.09, 10, 10}, {10, 21, 20}, {10, 20, 29}});
        assertThat(likelihood.value(NONE, null)).isCloseTo(Math.log(joint.density(row(2, 3.5, 6))), within(1e-8));
    }

    @Test
    void snapshotsAreIndependentCellsWhoseMissingValuesDropOut() {
        Likelihood likelihood = Problems.of(
                WALK,
                Design.SNAPSHOT,
                TIGHT,
                row(1, 2, 3.5),
                row(1, Double.NaN, 6),
                row(1, 0, 1),
                row(3, 1, Double.NaN));
        var atOne = new MultivariateNormalDistribution(row(1.5, 3), new double[][] {{5.09, 10}, {10, 21}});
        double[] terms = {
            Math.log(atOne.density(row(2, 3.5))),
            logNormal(6, 3, 21),
            Math.log(atOne.density(row(0, 1))),
            logNormal(1, 2.5, 7.09)
        };
        assertThat(likelihood.pointwise().orElseThrow().apply(NONE)).containsExactly(terms, within(1e-8));
        assertThat(likelihood.value(NONE, null)).isCloseTo(Arrays.stream(terms).sum(), within(1e-8));
    }

    @Test
    void momentsEqualTheSnapshotsBehindThem() {
        double[][] covariance = new Covariance(new double[][] {{2, 3.5}, {1, 4}, {0, 0}})
                .getCovarianceMatrix()
                .getData();
        Experiment series = new Experiment(
                "",
                "",
                row(1),
                new double[][] {{1}, {2.5}},
                new double[0][],
                List.of(new Experiment.Spread(3, covariance)));
        Likelihood moments = Likelihoods.of(
                Model.parse(WALK, "m.em").network(),
                new TimeCourses(Design.MOMENTS, List.of(), List.of(), List.of(series)),
                TIGHT,
                TaskRunner.SERIAL);
        Likelihood cells = Problems.of(WALK, Design.SNAPSHOT, TIGHT, row(1, 2, 3.5), row(1, 1, 4), row(1, 0, 0));
        assertThat(moments.value(NONE, null)).isCloseTo(cells.value(NONE, null), within(1e-10));
    }

    @ParameterizedTest
    @EnumSource(
            value = Design.class,
            names = {"SNAPSHOT", "TRACKED"})
    void nonlinearLognormalAndPoissonObservables(Design design) {
        String start = "state x ~ normal(3, 0.5)\nd(x) = 0*dt\nobserve y ";
        assertThat(Problems.of(start + "= x^2", design, TIGHT, row(1, 8)).value(NONE, null))
                .isCloseTo(logNormal(8, 9.25, 9 + 0.125), within(1e-10));
        assertThat(Problems.of(start + "~ lognormal(x, 1)", design, TIGHT, row(1, 8))
                        .value(NONE, null))
                .isCloseTo(logNormal(Math.log(8), 3, 1.25) - Math.log(8), within(1e-10));
        assertThat(Problems.of(start + "~ poisson(2*x)", design, TIGHT, row(1, 8))
                        .value(NONE, null))
                .isCloseTo(logNormal(8, 6, 7), within(1e-10));
        assertThat(Problems.of(start + "= exp(x)", design, TIGHT.withMethod(Method.EM_QUADRATURE), row(1, 8))
                        .value(NONE, null))
                .isCloseTo(logNormal(8, Math.exp(3.125), Math.exp(6.25) * Math.expm1(0.25)), within(1e-10));
    }

    @ParameterizedTest
    @EnumSource(
            value = Design.class,
            names = {"SNAPSHOT", "TRACKED"})
    void aConservedTotalAddsNothingOrIsImpossible(Design design) {
        String model = "state A = 10\nstate B = 0\nA -> B; A\nobserve total = A + B\nobserve a = A\nobserve b = B";
        double p = Math.exp(-1);
        assertThat(Problems.of(model, design, TIGHT, row(0, 10, 10, 0), row(1, 10, 3, 7))
                        .value(NONE, null))
                .isCloseTo(logNormal(3, 10 * p, 10 * p * (1 - p)), within(1e-7));
        Likelihood impossible = Problems.of(model, design, TIGHT, row(1, 10, 3, 6));
        assertThat(impossible.newEvaluator().at(NONE, null)).isEqualTo(Double.NEGATIVE_INFINITY);
        assertThatThrownBy(() -> impossible.value(NONE, null))
                .isInstanceOf(NumericalException.class)
                .hasMessageContaining("leaves b no variance");
    }

    @Test
    void thousandsOfPreciseMeasurementsOfAVagueState() {
        int count = 5000;
        double error = 1e-14;
        double[][] rows = IntStream.range(0, count).mapToObj(i -> row(i, 5)).toArray(double[][]::new);
        Likelihood likelihood = Problems.of(
                "state x ~ normal(5, 1000)\nd(x) = 0*dt\nobserve y ~ normal(x, 1e-7)", Design.TRACKED, TIGHT, rows);
        double logDeterminant = (count - 1) * Math.log(error) + Math.log(error + count * 1e6);
        assertThat(likelihood.value(NONE, null))
                .isCloseTo(-0.5 * (count * Math.log(2 * Math.PI) + logDeterminant), within(1e-6));
    }

    @Test
    void aBlowUpIsARejectedPointAndLeavesNoTrace() {
        LogDensity density = Problems.of(
                        "param k = 1 ~ normal(0, 9)\nstate x = 1\nd(x) = k*x^2*dt\nobserve y ~ normal(x, 1)",
                        Design.TRACKED,
                        TIGHT,
                        row(2, 1))
                .newEvaluator();
        double[] gradient = new double[1];
        assertThat(density.at(row(1), gradient)).isEqualTo(Double.NEGATIVE_INFINITY);
        assertThat(density.at(row(-1), gradient)).isCloseTo(logNormal(1, 1.0 / 3, 1), within(1e-8));
        assertThat(gradient[0]).isCloseTo(2.0 / 3 * 2 / 9, within(1e-8));
    }

    @Test
    void manyTracksSumAlikeOnAnyNumberOfThreads() {
        Network network = Model.parse(
                        "param k = 1 ~ lognormal(0, 1)\nstate x = 1\nd(x) = -k*x*dt + dW(a)\nobserve y ~ normal(x, 1)",
                        "m.em")
                .network();
        TimeCourses design = ExperimentSimulator.design(
                network, IntStream.range(0, 20).asDoubleStream().toArray(), 400, true);
        TimeCourses data = new ExperimentSimulator(Prepared.of(network, List.of()), Solver.of(Method.SDE))
                .source(NONE, design, TaskRunner.SERIAL)
                .draw(1, TaskRunner.SERIAL);
        Likelihood serial = Likelihoods.of(network, data, TIGHT, TaskRunner.SERIAL);
        double[][] gradients = new double[2][1];
        double value = serial.value(row(1), gradients[0]);
        assertThat(Likelihoods.of(network, data, TIGHT, TaskRunner.threads(3)).value(row(1), gradients[1]))
                .isEqualTo(value);
        assertThat(gradients[1]).containsExactly(gradients[0]);
        assertThat(Arrays.stream(serial.pointwise().orElseThrow().apply(row(1))).sum())
                .isCloseTo(value, within(1e-7));
    }

    @Test
    void rowsAfterAnExtinctionThatConservationRevealsAddNothing() {
        String model = "param b = 0.02 ~ lognormal(0, 1)\nstate S = 254\nstate I = 7\nstate R = 0\n"
                + "S + I -> 2 I; b*S*I\nI -> R; 3*I\nobserve s = S\nobserve r = R";
        Likelihood until = Problems.of(model, Design.TRACKED, TIGHT, row(0.5, 235, 12), row(1, 220, 41));
        Likelihood beyond =
                Problems.of(model, Design.TRACKED, TIGHT, row(0.5, 235, 12), row(1, 220, 41), row(2, 220, 41));
        for (double b : row(0.02, 0.021, 0.022, 0.023)) {
            assertThat(beyond.value(row(b), null)).isCloseTo(until.value(row(b), null), within(1e-7));
        }
    }

    @Test
    void simultaneousEventsEachMoveWithTheirOwnTime() {
        String model = "param a = 1 ~ normal(1, 1)\nparam b = 1 ~ normal(1, 1)\nstate x = 0\nd(x) = -x*dt\n"
                + "at a: x = x + 1\nat b: x = x + 2\nobserve y ~ normal(x, 1)";
        double[] gradient = new double[2];
        Problems.of(model, Design.TRACKED, TIGHT, row(2, 0)).value(row(1, 1), gradient);
        assertThat(gradient).containsExactly(row(-3 * Math.exp(-2), -6 * Math.exp(-2)), within(1e-7));
    }

    @ParameterizedTest
    @EnumSource(names = {"TRACKED", "SNAPSHOT"})
    void aPoissonMeanBelowZeroAddsNoVarianceAndNoneToTheGradient(Design design) {
        String model = "param m = -1 ~ normal(0, 1)\nstate x ~ normal(m, 2)\nobserve y ~ poisson(x)";
        double[] gradient = new double[1];
        assertThat(Problems.of(model, design, TIGHT, row(0, 0)).value(row(-1), gradient))
                .isCloseTo(logNormal(0, -1, 4), within(1e-12));
        assertThat(gradient[0]).isCloseTo(0.25, within(1e-12));
    }

    @Test
    void aJumpAtAStateIsWarnedOfAndOneInTimeIsNot() {
        String model = "state x = 0\nd(x) = if(%s > 1, 2, 1)*dt\nobserve y ~ normal(x, 1)";
        assertThat(Problems.of(model.formatted("x"), Design.TRACKED, TIGHT, row(2, 3))
                        .warnings())
                .singleElement()
                .asString()
                .contains("gradient");
        assertThat(Problems.of(model.formatted("t"), Design.TRACKED, TIGHT, row(2, 3))
                        .warnings())
                .isEmpty();
    }
}
