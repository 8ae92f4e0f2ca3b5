package org.entromatch.inference.internal.density.prior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.LogNormalDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Seeds;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.prior.ParameterPrior;
import org.entromatch.forward.internal.prior.Prior;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ParameterPriorTest {
    private static final GaussIntegratorFactory RULES = new GaussIntegratorFactory();

    static Stream<String> priors() {
        return Stream.of(
                "normal(3, 2)",
                "normal(1, 0.5) in [0, inf]",
                "normal(0, 1) in [-inf, -1]",
                "normal(0, 1) in [12, 13]",
                "normal(0, 1) in [100, 101]",
                "lognormal(-1, 2)",
                "lognormal(0, 1) in [0.5, 4]",
                "lognormal(0, 1) in [0, 2]",
                "uniform(-1, 100)",
                "loguniform(1e-4, 1)",
                "loguniform(1e-4, 1) in [0.01, inf]",
                "halfnormal(3)",
                "exponential(0.2)",
                "gamma(0.7, 3)",
                "gamma(5, 2) in [1, 3]",
                "beta(2, 0.8)",
                "student_t(6, 1, 2)",
                "student_t(3, 0, 2) in [0, inf]");
    }

    private static ParameterPrior prior(String text) {
        // The reader insists on a value inside the prior.
        String value = text.matches(".*\\[(12|100), .*")
                ? text.replaceAll(".*\\[(\\d+), .*", "$1")
                : text.endsWith("-1]") ? "-2" : "1";
        Model model = Model.parse("param k = " + value + " ~ " + text + "\nstate x = k\nd(x) = 0*dt\n", "model");
        return Priors.of(List.of(model.network().estimated().get(0))).each().get(0);
    }

    private static double integral(UnivariateFunction function, double from, double to) {
        return RULES.legendre(200, from, to).integrate(function);
    }

    @ParameterizedTest
    @MethodSource("priors")
    void densitiesIntegrateToTheProbabilityBetweenQuantiles(String text) {
        ParameterPrior prior = prior(text);
        assertThat(integral(x -> Math.exp(prior.logDensity(x)), prior.quantile(0.3), prior.quantile(0.9)))
                .isCloseTo(0.6, within(1e-7));
        double from = prior.unconstrainedQuantile(1e-7);
        double to = prior.unconstrainedQuantile(1 - 1e-7);
        assertThat(integral(u -> Math.exp(prior.logDensityAt(u, true)), from, to))
                .isCloseTo(1, within(1e-6));
    }

    @ParameterizedTest
    @MethodSource("priors")
    void transformsInvertAndDerivativesMatchDifferences(String text) {
        ParameterPrior prior = prior(text);
        double h = 1e-5;
        for (double u : new double[] {-2.5, 0.3, 1.7}) {
            assertThat(prior.unconstrain(prior.constrain(u))).isCloseTo(u, within(1e-10));
            assertThat(prior.stretch(u))
                    .isCloseTo((prior.constrain(u + h) - prior.constrain(u - h)) / (2 * h), withinPercentage(1e-4));
            for (boolean jacobian : new boolean[] {true, false}) {
                double rise = prior.logDensityAt(u + h, jacobian) - prior.logDensityAt(u - h, jacobian);
                assertThat(prior.slopeAt(u, jacobian)).isCloseTo(rise / (2 * h), within(1e-6));
            }
        }
    }

    @Test
    void argumentsMeanWhatTheLanguageSays() {
        assertThat(prior("gamma(5, 2)").logDensity(1.3))
                .isCloseTo(new GammaDistribution(5, 0.5).logDensity(1.3), within(1e-12));
        assertThat(prior("lognormal(-1, 2)").logDensity(1.3))
                .isCloseTo(new LogNormalDistribution(-1, 2).logDensity(1.3), within(1e-12));
        assertThat(prior("beta(2, 5)").logDensity(0.3))
                .isCloseTo(new BetaDistribution(2, 5).logDensity(0.3), within(1e-12));
        assertThat(prior("student_t(4, 1, 2)").quantile(0.9))
                .isCloseTo(1 + 2 * new TDistribution(4).inverseCumulativeProbability(0.9), within(1e-7));
        assertThat(prior("exponential(4)").quantile(0.5)).isCloseTo(Math.log(2) / 4, within(1e-12));
        assertThat(prior("loguniform(0.01, 100)").quantile(0.75)).isCloseTo(10, within(1e-10));
        assertThat(prior("uniform(1, 3)").logDensity(3.1)).isEqualTo(Double.NEGATIVE_INFINITY);
    }

    @Test
    void drawsHaveTheHalfNormalsMean() {
        ParameterPrior prior = prior("halfnormal(3)");
        RandomGenerator random = Seeds.stream(1, 0);
        double[] draws =
                DoubleStream.generate(() -> prior.draw(random)).limit(4000).toArray();
        double error = 3 * Math.sqrt((1 - 2 / Math.PI) / draws.length);
        assertThat(StatUtils.mean(draws)).isCloseTo(3 * Math.sqrt(2 / Math.PI), within(4 * error));
    }

    @Test
    void aValueOnABoundMovesInside() {
        var priors = new Priors(List.of(prior("uniform(0, 10)"), prior("uniform(0, 10)")));
        assertThat(priors.constrain(priors.unconstrain(new double[] {0, 12})))
                .containsExactly(new double[] {0.1, 9.9}, within(1e-9));
    }

    @Test
    void aTruncationThatLeavesNothingIsRefused() {
        assertThatThrownBy(() -> ParameterPrior.of("k", new Prior(Prior.Kind.NORMAL, List.of(0.0, 1.0), 1e200, 1e201)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("no mass");
    }
}
