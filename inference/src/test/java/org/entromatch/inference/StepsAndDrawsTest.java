package org.entromatch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.distribution.PascalDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.forward.Model;
import org.entromatch.forward.Moments;
import org.entromatch.forward.Simulation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Recurring events, draws and fixed steps under each method, against closed forms. */
class StepsAndDrawsTest {
    private static final int PATHS = 20_000;
    private static final String DIVIDING =
            "param k = 8 ~ lognormal(2, 1)\nstate M = 0\n-> M; k\nevery 1: M ~ binomial(M, 0.5)\nobserve y = M\n";

    /** Of the first state. Paths may miss by five standard errors, for a kurtosis of up to nine. */
    private static void assertMoments(String text, double time, double mean, double variance) {
        Model model = Model.parse(text, "model.em");
        double[] times = {time};
        Moments sampled = Simulation.sampled(model, times, Method.SSA, PATHS, 1);
        assertThat(sampled.mean()[0][0]).isCloseTo(mean, within(5 * Math.sqrt(variance / PATHS)));
        assertThat(sampled.covariance()[0][0][0]).isCloseTo(variance, within(5 * variance * Math.sqrt(8.0 / PATHS)));
        Moments gaussian = Simulation.moments(model, times, Solver.of(Method.EM));
        assertThat(gaussian.mean()[0][0]).isCloseTo(mean, withinPercentage(0.01));
        assertThat(gaussian.covariance()[0][0][0]).isCloseTo(variance, withinPercentage(0.01));
    }

    @Test
    void divisionsKeepACountPoisson() {
        assertMoments(DIVIDING, 2.5, 10, 10);
        var count = new PoissonDistribution(10);
        assertThat(Problems.loglik(Problems.of(DIVIDING, "time,y|2.5,7|2.5,15"), Method.FSP))
                .isCloseTo(count.logProbability(7) + count.logProbability(15), within(1e-3));
    }

    @Test
    void aPeriodicStartLiesJustAfterADivision() {
        var count = new PoissonDistribution(8);
        assertThat(Problems.loglik(Problems.of("start steady\n" + DIVIDING, "y|3|12"), Method.FSP))
                .isCloseTo(count.logProbability(3) + count.logProbability(12), within(1e-3));
    }

    @Test
    void anUnsynchronisedCultureHasMoreYoungCells() {
        double expected = IntStream.of(5, 12, 22)
                .mapToDouble(count -> Math.log(IntStream.range(0, 1000)
                        .mapToDouble(i -> (i + 0.5) / 1000)
                        .map(age -> Math.pow(2, 1 - age)
                                * Math.log(2)
                                * new PoissonDistribution(8 * (1 + age)).probability(count)
                                / 1000)
                        .sum()))
                .sum();
        assertThat(Problems.loglik(Problems.of("start steady unsynchronised\n" + DIVIDING, "y|5|12|22"), Method.FSP))
                .isCloseTo(expected, within(1e-3));
    }

    @Test
    void drawsOfOneEventReadTheStateBeforeIt() {
        assertMoments("state x = 1\nstate z = 6\nevery 5 from 0.5: z ~ normal(100, 1), x ~ gamma(z, 2)", 1, 3, 1.5);
    }

    @Test
    void exitsCompeteForTheSameMolecules() {
        double share = 0.25 * -Math.expm1(-2);
        assertMoments(
                "step 0.5\nstate B = 0\nstate A = 40\nA -> B; 0.5*A\nA -> ; 1.5*A",
                1,
                40 * share,
                40 * share * (1 - share));
    }

    @Test
    void aSpanIsCutIntoTheFewestEqualSteps() {
        assertMoments("step 0.3\nstate N = 0\n-> N; 100*t + 40*dt", 1, 47.5, 47.5);
    }

    @Test
    void gammaNoiseMakesArrivalsNegativeBinomial() {
        String model = "param k = 10 ~ lognormal(2, 1)\nstep 0.25\nstate N = 0\n-> N; k*gamma_noise(0.5)\n";
        assertMoments(model, 1, 10, 35);
        var arrivals = new PascalDistribution(4, 4 / 14.0);
        Problem problem =
                Problems.of(model + "reset N\nobserve y ~ binomial(N, 0.5)", "cell,time,y|a,1,2|a,2,14|a,3,5");
        double expected = IntStream.of(2, 14, 5)
                .mapToDouble(seen -> Math.log(IntStream.range(seen, 300)
                        .mapToDouble(count ->
                                arrivals.probability(count) * new BinomialDistribution(count, 0.5).probability(seen))
                        .sum()))
                .sum();
        LogLikelihood.Value value =
                problem.logLikelihood(Solver.of(Method.PARTICLE), 1).evaluate(new double[] {10}, new double[0]);
        assertThat(value.loglik())
                .isCloseTo(expected, within(5 * value.standardError().orElseThrow()));
        assertThat(value.standardError().orElseThrow()).isLessThan(0.1);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '@',
            value = {
                "-> M; gamma_noise(0.1) @ step",
                "every 1: M ~ binomial(M, 1.5) @ binomial",
                "every 0: M = 1 @ a period must be positive",
                "start steady|every 1: M = 1|every 2: M = 2 @ the periods must be equal",
                "start steady unsynchronised @ needs an event with 'every'"
            })
    void aMistakeIsNamedWithItsPlace(String lines, String cause) {
        assertThatThrownBy(() -> Model.parse("state M = 0\n" + lines.replace('|', '\n'), "model.em"))
                .isInstanceOf(InputException.class)
                .hasMessageMatching("(?s)model.em:\\d:\\d+: .*" + cause + ".*");
    }

    @Test
    void aFixedPointTakesGammaNoiseAtItsMean() {
        var text = new StringBuilder();
        Simulation.stability(Model.parse("step 0.25\nstate N = 0\n-> N; 28*dt*gamma_noise(0.5)\nN -> ; N", "model.em"))
                .writeCsv(text);
        assertThat(text).contains("stable node,7,");
    }

    @Test
    void theNewWordsStayNames() {
        assertMoments(
                "param step = 2\nparam every = 3\nparam from = 1\nparam gamma_noise = 1\nparam correlate = 1\nstate unsynchronised = 0\n"
                        + "-> unsynchronised; step*every*from*gamma_noise*correlate",
                1,
                6,
                6);
    }
}
