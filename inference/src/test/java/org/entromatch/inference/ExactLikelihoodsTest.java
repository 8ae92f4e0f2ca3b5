package org.entromatch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The likelihoods beyond one Gaussian, against closed forms and against each other. */
class ExactLikelihoodsTest {
    static final String BIRTH_AND_DEATH =
            """
            param k = 4 ~ lognormal(1, 1)
            param g = 0.5 ~ lognormal(0, 1)
            state M = 0
            -> M; k
            M -> ; g*M
            """;
    private static final String ORNSTEIN_UHLENBECK =
            """
            param a = 0.8 ~ lognormal(0, 1)
            state x ~ normal(2, 0.5)
            d(x) = -a*x*dt + 0.6*dW(w)
            observe y ~ normal(x, 0.05)
            """;
    private static final String TRACK = "cell,time,y|a,0.5,1.1|a,1,1.3|a,1.2,0.4|a,3,-0.2";
    private static final String COUNTS = "cell,time,y|a,1,3|a,2,7|a,2.5,5|a,6,9";

    /** From no molecules, the count is Poisson at every time, and so is a binomial share of it. */
    @Test
    void theMasterEquationGivesPoissonCounts() {
        double expected = Stream.of(new int[] {1, 0}, new int[] {1, 2}, new int[] {3, 1}, new int[] {3, 14})
                .mapToDouble(
                        row -> new PoissonDistribution(0.4 * 8 * -Math.expm1(-0.5 * row[0])).logProbability(row[1]))
                .sum();
        assertThat(Problems.loglik(
                        Problems.of(BIRTH_AND_DEATH + "observe y ~ binomial(M, 0.4)", "time,y|1,0|1,2|3,1|3,14"),
                        Method.FSP))
                .isCloseTo(expected, within(1e-5));
    }

    @Test
    void aSteadyStartIsTheStationaryDistribution() {
        var stationary = new PoissonDistribution(8);
        assertThat(Problems.loglik(
                        Problems.of("start steady\n" + BIRTH_AND_DEATH + "observe y = M", "y|3|8|25"), Method.FSP))
                .isCloseTo(
                        IntStream.of(3, 8, 25)
                                .mapToDouble(stationary::logProbability)
                                .sum(),
                        within(1e-4));
    }

    /** At rest {@code exp(x)} is gamma distributed. Beyond the data, the grid's rates grow without bound. */
    @Test
    void aGridStopsGrowingAtASteepWall() {
        var rest = new GammaDistribution(2, 0.5);
        double[] measured = {-2.5, -0.4, 0.3, 1.4};
        double expected = 0;
        for (double y : measured) {
            var error = new NormalDistribution(y, 0.2);
            expected += Math.log(IntStream.range(-1000, 400)
                    .mapToDouble(i -> 0.01 * i)
                    .map(x -> 0.01 * Math.exp(x) * rest.density(Math.exp(x)) * error.density(x))
                    .sum());
        }
        String wall = "param k = 1 ~ lognormal(0, 1)\nstate x ~ normal(0, 0.3)\nd(x) = k*(1 - exp(x))*dt + dW(a)\n";
        String rows =
                Arrays.stream(measured).mapToObj(y -> ("|40," + y).repeat(500)).collect(Collectors.joining());
        assertThat(Problems.loglik(Problems.of(wall + "observe y ~ normal(x, 0.2)", "time,y" + rows), Method.FSP))
                .isCloseTo(500 * expected, within(0.01));
    }

    /** Between two counts, the survivors are binomial and the newcomers Poisson. */
    @Test
    void theForwardFilterMultipliesTransitionProbabilities() {
        double[] times = {0, 1, 2, 2.5, 6};
        int[] counts = {0, 3, 7, 5, 9};
        double expected = 0;
        for (int row = 1; row < times.length; row++) {
            double survival = Math.exp(-0.5 * (times[row] - times[row - 1]));
            var survivors = new BinomialDistribution(counts[row - 1], survival);
            var newcomers = new PoissonDistribution(8 * (1 - survival));
            int count = counts[row];
            expected += Math.log(IntStream.rangeClosed(0, count)
                    .mapToDouble(n -> survivors.probability(n) * newcomers.probability(count - n))
                    .sum());
        }
        assertThat(Problems.loglik(Problems.of(BIRTH_AND_DEATH + "observe y = M", COUNTS), Method.FSP))
                .isCloseTo(expected, within(1e-5));
    }

    @Test
    void particlesAreUnbiasedAgainstTheKalmanFilter() {
        assertUnbiased(Problems.of(ORNSTEIN_UHLENBECK, TRACK), Method.EM);
    }

    @ParameterizedTest
    @ValueSource(strings = {"= M", "~ normal(M, 0.3)", "~ poisson(M)"})
    void particlesAreUnbiasedAgainstTheMasterEquation(String observation) {
        assertUnbiased(Problems.of(BIRTH_AND_DEATH + "observe y " + observation, COUNTS), Method.FSP);
    }

    @Test
    void particlesAreUnbiasedOnASnapshotsCell() {
        assertUnbiased(Problems.of(BIRTH_AND_DEATH + "observe y ~ poisson(M)", "time,y|2,7"), Method.FSP);
    }

    /** It is the likelihood that is unbiased, however few the particles, and not its logarithm. */
    private static void assertUnbiased(Problem problem, Method reference) {
        double exact = Problems.loglik(problem, reference);
        var ratios = new SummaryStatistics();
        for (int seed = 1; seed <= 150; seed++) {
            LogLikelihood estimate =
                    problem.logLikelihood(Solver.of(Method.PARTICLE).withParticles(100), 1, seed);
            ratios.addValue(Math.exp(estimate.at(estimate.values()) - exact));
        }
        double error = ratios.getStandardDeviation() / Math.sqrt((double) ratios.getN());
        assertThat(error).isLessThan(0.05);
        assertThat(ratios.getMean()).isCloseTo(1, within(4 * error));
    }

    /** An effect that enters linearly leaves a Gaussian, for which the Kalman filter is exact. */
    @Test
    void aLinearEffectIsIntegratedExactly() {
        Problem problem = Problems.of(
                """
                param m = 1 ~ normal(0, 1)
                param s = 0.7 ~ lognormal(0, 1)
                vary b ~ normal(m, s)
                state x ~ normal(0.2, 0.3)
                d(x) = (b - x)*dt
                observe y ~ normal(x, 0.4)
                """,
                TRACK + "|b,1,2.2|b,2,1.9");
        assertThat(Problems.loglik(problem, Method.MARGINAL))
                .isCloseTo(Problems.loglik(problem, Method.EM), within(1e-5));
    }

    @Test
    void aNonlinearEffectAgreesWithAFineSum() {
        double[] times = {0.5, 1, 1.2, 3};
        double[] values = {1.1, 1.3, 0.4, -0.2};
        double step = 0.002;
        double integral = IntStream.rangeClosed(-4000, 4000)
                .mapToDouble(i -> i * step)
                .map(z -> step
                        * Math.exp(Problems.logNormal(z, 0, 1)
                                + IntStream.range(0, times.length)
                                        .mapToDouble(row -> Problems.logNormal(
                                                values[row],
                                                2 * Math.exp(-Math.exp(-0.2 + 0.6 * z) * times[row]),
                                                0.09))
                                        .sum()))
                .sum();
        Problem problem = Problems.of(
                """
                param m = -0.2 ~ normal(0, 1)
                vary k ~ lognormal(m, 0.6)
                state x = 2
                d(x) = -k*x*dt
                observe y ~ normal(x, 0.3)
                """,
                TRACK);
        LogLikelihood likelihood = problem.logLikelihood(Solver.of(Method.MARGINAL), 1);
        assertThat(likelihood.at(likelihood.values())).isCloseTo(Math.log(integral), within(1e-3));
    }

    /** Cells that have fallen into two wells are far from one Gaussian. */
    @Test
    void aMixtureComesCloseToTheGridInADoubleWell() {
        Problem problem = Problems.of(
                """
                param a = 2 ~ lognormal(0, 1)
                state x ~ normal(0.1, 0.3)
                d(x) = a*(x - x^3)*dt + 0.4*dW(w)
                observe y ~ normal(x, 0.1)
                """,
                "time,y|2,-1.05|2,-0.8|2,0.9|2,1|2,1.1|2,0.95");
        ToDoubleFunction<Solver> value =
                solver -> problem.logLikelihood(solver, 1).at(new double[] {2});
        double exact = value.applyAsDouble(Solver.of(Method.FSP));
        assertThat(Math.abs(value.applyAsDouble(Solver.of(Method.MIXTURE)) - exact))
                .isLessThan(0.1 * Math.abs(value.applyAsDouble(Solver.of(Method.EM)) - exact));
    }

    @Test
    void aMethodThatDoesNotApplyNamesOneThatDoes() {
        Problem problem = Problems.of(ORNSTEIN_UHLENBECK, TRACK);
        for (Method method : List.of(Method.MIXTURE, Method.MARGINAL)) {
            assertThatThrownBy(() -> problem.logLikelihood(Solver.of(method), 1))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("particle");
        }
    }
}
