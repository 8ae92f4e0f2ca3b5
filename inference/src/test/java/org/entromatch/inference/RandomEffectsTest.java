package org.entromatch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.Estimate;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.Seeds;
import org.entromatch.forward.Model;
import org.entromatch.inference.internal.density.prior.Priors;
import org.junit.jupiter.api.Test;

/** The integral over each subject's effects, against closed forms and plain sums. */
class RandomEffectsTest {
    private static final String CORRELATED =
            """
            param m = 1 ~ normal(0, 2)
            vary a ~ normal(m, 1)
            vary b ~ normal(0, 2)
            vary c ~ normal(0, 3)
            correlate a, b, c ~ lkj(2)
            state x = a + b + c
            observe y ~ normal(x, 0.5)
            """;

    /** The logarithm of a function's average over a standard normal. */
    private static double logAverage(DoubleUnaryOperator log) {
        return Math.log(IntStream.range(-4000, 4000)
                .mapToDouble(i -> i / 500.0)
                .map(z -> Math.exp(log.applyAsDouble(z) + Problems.logNormal(z, 0, 1)) / 500)
                .sum());
    }

    @Test
    void linearEquationsAreSolvedBetweenDoses() {
        String model =
                "param m = -1 ~ normal(0, 1)\nvary k ~ lognormal(m, 0.4)\nstate gut = 0\nstate x = 0\non AMT: gut = gut + AMT\n"
                        + "d(gut) = -5*gut*dt\nd(x) = (5*gut - k*x)*dt\nobserve DV ~ normal(x, 0.3)";
        double expected = logAverage(z -> {
            double k = Math.exp(-1 + 0.4 * z);
            DoubleUnaryOperator dose = t -> 50 / (5 - k) * (Math.exp(-k * t) - Math.exp(-5 * t));
            return Problems.logNormal(7.1, dose.applyAsDouble(1), 0.09)
                    + Problems.logNormal(5.2, dose.applyAsDouble(4) + dose.applyAsDouble(2), 0.09);
        });
        assertThat(Problems.loglik(
                        Problems.of(model, "ID,TIME,AMT,DV|1,0,10,.|1,1,.,7.1|1,2,10,.|1,4,.,5.2"), Method.MARGINAL))
                .isCloseTo(expected, within(1e-3));
    }

    @Test
    void nonlinearEquationsAreSolvedAtEveryNode() {
        String model =
                "param s = 0.3 ~ halfnormal(1)\nvary r ~ lognormal(0, s)\nstate x = 0.1\nd(x) = r*x*(1 - x)*dt\nobserve y ~ normal(x, 0.05)";
        double expected = logAverage(z -> {
            DoubleUnaryOperator course = t -> 1 / (1 + 9 * Math.exp(-Math.exp(0.3 * z) * t));
            return Problems.logNormal(0.3, course.applyAsDouble(1), 0.0025)
                    + Problems.logNormal(0.85, course.applyAsDouble(3), 0.0025);
        });
        assertThat(Problems.loglik(Problems.of(model, "cell,time,y|a,1,0.3|a,3,0.85"), Method.MARGINAL))
                .isCloseTo(expected, within(1e-3));
    }

    /** Their sum is normal, so the mean's posterior is conjugate. */
    @Test
    void manyEffectsGiveTheConjugatePosterior() {
        String model =
                "param m = 0 ~ normal(0, 2)\nfor i in 0..7 { vary e[i] ~ normal(m/8, 0.5) }\nstate x = sum(i in 0..7, e[i])\nobserve y ~ normal(x, 1)";
        Problem problem = Problems.of(model, "cell,time,y|a,1,2.5|b,1,-0.5|c,1,4");
        Fit fit = Fit.job(problem, new FitOptions().solver(Solver.of(Method.MARGINAL)))
                .run();
        Estimate mean = fit.estimate("m");
        assertThat(fit.likelihood()).isEqualTo(Method.MARGINAL);
        assertThat(mean.mean()).isCloseTo(2 / 1.25, within(4 * mean.mcse()));
        assertThat(mean.sd()).isCloseTo(1 / Math.sqrt(1.25), within(4 * mean.mcse()));
    }

    /** The outflow of a chain is the same whichever step is the slower, and so are the priors. */
    @Test
    void ratesThatCanChangePlacesGetHalfThePosteriorEachWay() {
        String model =
                "param m1 = 0.7 ~ normal(0, 1.5)\nparam m2 = -1.6 ~ normal(0, 1.5)\nvary k1 ~ lognormal(m1, 0.1)\nvary k2 ~ lognormal(m2, 0.1)\n"
                        + "state a = 100\nstate b = 0\nd(a) = -k1*a*dt\nd(b) = (k1*a - k2*b)*dt\nobserve y ~ normal(k2*b, 0.3)";
        String rows = "cell,time,y|a,0.3,8.7|a,1,15.2|a,6,6.7|b,0.3,9.6|b,1,16.6|b,6,6.5|c,0.3,8.1|c,1,14.3|c,6,6.8";
        Estimate first =
                Fit.job(Problems.of(model, rows), new FitOptions()).run().estimate("m1");
        assertThat(first.mean()).isCloseTo((0.7 - 1.6) / 2, within(0.05 + 4 * first.mcse()));
        assertThat(first.sd()).isCloseTo((0.7 + 1.6) / 2, within(0.1));
    }

    @Test
    void correlationsAddToTheVarianceOfASum() {
        Problem problem = Problems.of(CORRELATED, "cell,time,y|a,1,4")
                .with(Map.of("corr_a_b", 0.6, "corr_a_c", -0.28, "partial_b_c", 0.5));
        double ofBAndC = 0.6 * -0.28 + 0.5 * 0.8 * 0.96;
        double expected = Problems.logNormal(4, 1, 14.25 + 2 * (2 * 0.6 + 3 * -0.28 + 6 * ofBAndC));
        assertThat(Problems.loglik(problem, Method.MARGINAL)).isCloseTo(expected, within(1e-5));
        assertThat(Problems.loglik(problem, Method.EM)).isCloseTo(expected, within(1e-5));
    }

    /** Under that prior each correlation of d values has the variance {@code 1/(2 eta + d - 1)}. */
    @Test
    void everyCorrelationHasTheSamePrior() {
        Priors priors = Priors.of(Model.parse(CORRELATED, "model.em").network().estimated());
        RandomGenerator random = Seeds.stream(1, 0);
        List<double[]> draws = Stream.generate(() -> priors.constrain(priors.draw(random)))
                .limit(20_000)
                .toList();
        List<ToDoubleFunction<double[]>> correlations = List.of(
                p -> p[1], p -> p[2], p -> p[1] * p[2] + p[3] * Math.sqrt((1 - p[1] * p[1]) * (1 - p[2] * p[2])));
        for (ToDoubleFunction<double[]> correlation : correlations) {
            double[] squares =
                    draws.stream().mapToDouble(correlation).map(r -> r * r).toArray();
            assertThat(StatUtils.mean(squares))
                    .isCloseTo(1 / 6.0, within(4 * Math.sqrt(StatUtils.variance(squares) / squares.length)));
        }
    }

    @Test
    void onlyValuesThatVaryAreCorrelated() {
        assertThatThrownBy(() -> Model.parse(CORRELATED.replace("correlate a,", "correlate m,"), "model.em"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("model.em:5:11")
                .hasMessageContaining("'m' is none");
    }
}
