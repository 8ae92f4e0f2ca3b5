package org.entromatch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.distribution.PascalDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.entromatch.common.Method;
import org.entromatch.common.internal.Seeds;
import org.junit.jupiter.api.Test;

/** The master equation where it is stiff, abundant or measured differently in each cell, against closed forms. */
class LargeSnapshotsTest {
    private static final String RATE = "param k = 6 ~ lognormal(1, 1)\nstate M = 0\nM -> ; M\n";

    private static double poisson(double mean, int count) {
        return new PoissonDistribution(mean).logProbability(count);
    }

    /** Molecules that do not interact stay Poisson, however fast they change form. */
    @Test
    void aFastExchangeLeavesASlowCountPoisson() {
        String model =
                "param k = 2 ~ lognormal(1, 1)\nstate A = 0\nstate B = 0\n-> A; k\nA -> B; 1e5*A\nB -> A; 3e5*B\n"
                        + "A -> ; A\nB -> ; B\nobserve y = A + B";
        double mean = 2 * -Math.expm1(-1.5);
        assertThat(Problems.loglik(Problems.of(model, "time,y|1.5,0|1.5,2|1.5,9"), Method.FSP))
                .isCloseTo(poisson(mean, 0) + poisson(mean, 2) + poisson(mean, 9), within(2e-3));
    }

    @Test
    void aShortPulseCountsAlsoBesideALateRow() {
        String model = RATE + "-> M; 0.1 + 10*k*exp(-((t - 1)/0.1)^2)\nobserve y = M";
        DoubleUnaryOperator mean = t -> 0.1 * -Math.expm1(-t) + 6 * Math.sqrt(Math.PI) * Math.exp(1 - t + 0.0025);
        assertThat(Problems.loglik(Problems.of(model, "time,y|2,3|2,12|3,1|200,0"), Method.FSP))
                .isCloseTo(
                        poisson(mean.applyAsDouble(2), 3)
                                + poisson(mean.applyAsDouble(2), 12)
                                + poisson(mean.applyAsDouble(3), 1)
                                + poisson(0.1, 0),
                        within(2e-3));
    }

    @Test
    void aFarTailKeepsItsRelativeAccuracy() {
        assertThat(Problems.loglik(Problems.of(RATE + "start steady\n-> M; k\nobserve y = M", "y|5|90"), Method.FSP))
                .isCloseTo(poisson(6, 5) + poisson(6, 90), within(1e-3));
    }

    @Test
    void burstsOfThousandsAreNegativeBinomialAtRest() {
        String model =
                "param b = 1500 ~ lognormal(7, 1)\nstart steady\nstate M = 0\n-> geometric(b) M; 2\nM -> ; M\nobserve y = M";
        var rest = new PascalDistribution(2, 1 / 1501.0);
        assertThat(Problems.loglik(Problems.of(model, "y|40|2500|11000"), Method.FSP))
                .isCloseTo(
                        IntStream.of(40, 2500, 11000)
                                .mapToDouble(rest::logProbability)
                                .sum(),
                        within(2e-3));
    }

    /** At rest the protein is Poisson about a beta-distributed share of its highest level. */
    @Test
    void anAbundantReporterHasItsPromotersBetaDistribution() {
        String model =
                """
                param kon = 2 ~ lognormal(0, 1)
                start steady
                state G = 0
                state P = 0
                -> G; kon*(1 - G)
                G -> ; 3*G
                -> P; 1e6*G
                P -> ; P
                observe y ~ normal(P, 40000)
                """;
        var share = new BetaDistribution(2, 3);
        double expected = DoubleStream.of(2e4, 3e5, 5e5, 9e5)
                .map(y -> Math.log(IntStream.range(0, 2000)
                        .mapToDouble(i -> (i + 0.5) / 2000)
                        .map(x -> share.density(x) * Math.exp(Problems.logNormal(y, 1e6 * x, 1.6e9 + 1e6 * x)) / 2000)
                        .sum()))
                .sum();
        assertThat(Problems.loglik(Problems.of(model, "y|2e4|3e5|5e5|9e5"), Method.FSP))
                .isCloseTo(expected, within(5e-3));
    }

    @Test
    void aDepthForEachCellThinsOneDistribution() {
        RandomGenerator random = Seeds.stream(1, 0);
        var table = new StringBuilder("depth,y");
        double expected = 0;
        for (int cell = 0; cell < 300; cell++) {
            double depth = 0.1 + 0.8 * random.nextDouble();
            int count = random.nextInt(7);
            table.append('|').append(depth).append(',').append(count);
            expected += poisson(6 * depth, count);
        }
        Problem problem = Problems.of(
                RATE + "input depth = 1\nstart steady\n-> M; k\nobserve y ~ binomial(M, depth)", table.toString());
        assertThat(problem.data().courses().experiments()).hasSize(1);
        assertThat(Problems.loglik(problem, Method.FSP)).isCloseTo(expected, within(2e-3));
    }

    @Test
    void manyContinuousValuesHaveTheDensityThatEachHasAlone() {
        RandomGenerator random = Seeds.stream(2, 0);
        double[] values = DoubleStream.generate(() -> 6 + 2.5 * random.nextGaussian())
                .limit(20_000)
                .toArray();
        double[] counts =
                IntStream.range(0, 50).mapToDouble(count -> poisson(6, count)).toArray();
        double expected = Arrays.stream(values)
                .map(y -> Math.log(IntStream.range(0, counts.length)
                        .mapToDouble(count -> Math.exp(counts[count] + Problems.logNormal(y, count, 0.64)))
                        .sum()))
                .sum();
        String table = Arrays.stream(values).mapToObj(y -> "|" + y).collect(Collectors.joining("", "y", ""));
        assertThat(Problems.loglik(
                        Problems.of(RATE + "start steady\n-> M; k\nobserve y ~ normal(M, 0.8)", table), Method.FSP))
                .isCloseTo(expected, within(0.01));
    }
}
