package org.entromatch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.entromatch.inference.Problems.logNormal;
import static org.entromatch.inference.Problems.loglik;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.Method;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.Model;
import org.entromatch.inference.internal.density.Point;
import org.entromatch.inference.internal.density.prior.Priors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Parameters with a value for each label, and priors with estimated arguments. */
class PoolingTest {
    private static final String MODEL =
            "param mu = 0 ~ normal(0, 5)\nparam tau = 3 ~ halfnormal(5)\nparam k = 0 ~ normal(mu, tau) per site\nlet twice = 2*k\ninput sigma = 1\nstate x = k\nobserve y ~ normal(x, sigma)";
    private static final double[] VALUES = {9, 2.5, -1, 2, -0.3, 0.3, 6, 4};

    private static Problem sites(double sigma) {
        return Problems.of(
                MODEL,
                "site,time,sigma,y"
                        + IntStream.range(0, VALUES.length)
                                .mapToObj(i -> "|\"s, " + i + "/2\",1," + sigma + "," + VALUES[i])
                                .collect(Collectors.joining()));
    }

    @Test
    void eachLabelHasItsOwnValue() {
        Problem problem = sites(1).with(Map.of("k[s, 0/2]", 9.0));
        assertThat(loglik(problem, Method.EM))
                .isCloseTo(
                        logNormal(0, 0, 1)
                                + Arrays.stream(VALUES)
                                        .skip(1)
                                        .map(value -> logNormal(value, 0, 1))
                                        .sum(),
                        within(1e-9));
        assertThatThrownBy(() -> problem.with(Map.of("k[t]", 1.0))).hasMessageContaining("no site 't'");
    }

    /** With the sites and their mean integrated out, tau's posterior is a one-dimensional integral. */
    @ParameterizedTest
    @ValueSource(doubles = {10, 0.01})
    void aFunnelIsSampledRightWithWeakDataAndWithStrong(double sigma, @TempDir Path folder) {
        double mass = 0;
        double moment = 0;
        for (double tau = 0.005; tau < 40; tau += 0.01) {
            double variance = tau * tau + sigma * sigma;
            double mean = StatUtils.mean(VALUES);
            double weight = Math.exp(logNormal(tau, 0, 25)
                            + Arrays.stream(VALUES)
                                    .map(value -> logNormal(value, mean, variance))
                                    .sum()
                            + logNormal(mean, 0, 25 + variance / VALUES.length))
                    * Math.sqrt(variance);
            mass += weight;
            moment += weight * tau;
        }
        Fit.job(sites(sigma), new FitOptions()).run().save(folder);
        Fit fit = Fit.open(folder);
        assertThat(fit.converged()).isTrue();
        assertThat(fit.estimate("tau").mean())
                .isCloseTo(moment / mass, within(4 * fit.estimate("tau").mcse()));
        Prediction one = Prediction.job(
                        fit,
                        new double[] {1},
                        new Prediction.Options().label("site", "s, 6/2").draws(10_000))
                .run();
        assertThat(one.rows()).allSatisfy(row -> assertThat(row.mean())
                .isCloseTo(fit.estimate("twice[s, 6/2]").mean() / 2, within(1e-9)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "normal(a, b)",
                "normal(a, b) in [0, inf]",
                "normal(a, b) in [0, 3]",
                "lognormal(a, b)",
                "gamma(a, a/b)",
                "beta(a, b)",
                "student_t(a, a, b)",
                "uniform(0, a + b)",
                "exponential(a)"
            })
    void anyPriorHasItsDensityAndGradientInAnyCoordinates(String prior) {
        Priors plain = Priors.of(Model.parse(
                        "param k = 0.5 ~ " + prior
                                + "\nparam a = 2 ~ lognormal(0, 1)\nparam b = 1 ~ lognormal(a, 1)\nstate x = k",
                        "m.em")
                .network()
                .estimated());
        for (Priors priors : List.of(plain, plain.given(i -> new double[] {0.3, 0.4}))) {
            double[] at = {0.4, 0.5, -1.2};
            Point point = Point.withGradient(priors, at);
            assertThat(priors.unconstrain(priors.constrain(at))).containsExactly(at, within(1e-9));
            assertThat(priors.byParameter(at, priors.byPosition(at, at))).containsExactly(at, within(1e-9));
            for (int i = 0; i < at.length; i++) {
                double[] axis = Vectors.unit(at.length, i);
                assertThat(point.gradient()[i])
                        .isCloseTo(
                                (priors.at(Vectors.plus(at, 1e-4, axis), null)
                                                - priors.at(Vectors.plus(at, -1e-4, axis), null))
                                        / 2e-4,
                                within(1e-5));
            }
            // Whatever the arguments are, the density of k's coordinate integrates to one.
            double mass = IntStream.range(-3000, 3000)
                    .mapToDouble(u -> Math.exp(priors.at(new double[] {u / 100.0, at[1], at[2]}, null)) / 100)
                    .sum();
            Priors parents = Priors.of(
                    Model.parse("param a = 2 ~ lognormal(0, 1)\nparam b = 1 ~ lognormal(a, 1)\nstate x = 1", "m.em")
                            .network()
                            .estimated());
            double[] values = priors.constrain(at);
            double[] own = parents.unconstrain(new double[] {values[1], values[2]});
            assertThat(mass)
                    .isCloseTo(
                            Math.exp(parents.at(own, null)) / (priors.equals(plain) ? 1 : Math.sqrt(1.4)),
                            withinPercentage(2));
        }
    }
}
