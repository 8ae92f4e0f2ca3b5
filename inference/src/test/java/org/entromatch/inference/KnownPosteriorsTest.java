package org.entromatch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.Estimate;
import org.entromatch.common.Method;
import org.entromatch.common.Sampler;
import org.entromatch.common.Solver;
import org.entromatch.common.Verdict;
import org.entromatch.common.internal.Quantiles;
import org.entromatch.common.internal.Seeds;
import org.entromatch.common.internal.Vectors;
import org.entromatch.datasets.Columns;
import org.entromatch.datasets.ReadOptions;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.prior.ParameterPrior;
import org.entromatch.inference.internal.density.prior.Priors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Default fits of problems whose answers are known in closed form or by quadrature. */
class KnownPosteriorsTest {
    private static Problem problem(String text, double[] times, double[] values) {
        Model model = Model.parse(text, "m.em");
        return Problem.of(
                model, new Columns().with("time", times).with("y", values).read(model, new ReadOptions()));
    }

    private static Fit fit(Problem problem, FitOptions options) {
        return Fit.job(problem, options.noPredictive(true)).threads(2).run();
    }

    private static void assertQuantile(Fit fit, String name, double level, double exact) {
        double[] draws =
                Arrays.stream(fit.draws(name)).flatMapToDouble(Arrays::stream).toArray();
        double worth = Math.min(fit.estimate(name).essBulk(), fit.estimate(name).essTail());
        assertThat(Arrays.stream(draws).filter(draw -> draw < exact).count() / (double) draws.length)
                .as("%s below %s in %s", name, exact, fit)
                .isCloseTo(level, within(4 * Math.sqrt(level * (1 - level) / worth)));
    }

    static IntStream seeds() {
        return IntStream.rangeClosed(1, 24);
    }

    /** A rise to a plateau, under priors from narrow to absurdly wide, against a grid over the logarithms. */
    @ParameterizedTest
    @MethodSource("seeds")
    void aFitIsRightOrSaysThatItIsNot(int seed) {
        RandomGenerator random = Seeds.stream(seed, 0);
        double k = Math.pow(10, random.nextDouble(-1, 2));
        double g = Math.pow(10, random.nextDouble(-1.5, 0.5));
        double reach = Math.pow(10, List.of(0.5, 2.0, 4.0, 8.0).get(seed % 4));
        int family = seed / 4 % 6;
        DoubleFunction<String> prior = value -> List.of(
                        "uniform(0, %2$s)",
                        "halfnormal(%2$s)",
                        "exponential(1/%2$s)",
                        "loguniform(%1$s, %2$s)",
                        "student_t(1, 0, %2$s) in [0, inf]",
                        "normal(0, %2$s) in [0, inf]")
                .get(family)
                .formatted(value / reach, value * reach);
        double[] times =
                IntStream.rangeClosed(1, 40).mapToDouble(i -> 0.1 * i / g).toArray();
        double sd = 0.02 * k / g;
        double[] y = Arrays.stream(times)
                .map(t -> k / g * -Math.expm1(-g * t) + sd * random.nextGaussian())
                .toArray();
        Problem problem = problem(
                "param k ~ " + prior.apply(k) + "\nparam g ~ " + prior.apply(g)
                        + "\nstate x = 0\nd(x) = (k - g*x)*dt\nobserve y ~ normal(x, " + sd + ")",
                times,
                y);
        Fit fit = fit(problem, new FitOptions().randomStarts(true).seed(seed));
        List<ParameterPrior> priors =
                Priors.of(problem.model().network().estimated()).each();
        double[] ks = IntStream.range(-400, 400)
                .mapToDouble(i -> k * Math.exp(i / 4000.0))
                .toArray();
        double[] logs = Arrays.stream(ks)
                .map(a -> Vectors.logSumExp(IntStream.range(-60, 60)
                        .mapToDouble(j -> {
                            double b = g * Math.exp(j / 500.0);
                            return priors.get(0).logDensity(a)
                                    + priors.get(1).logDensity(b)
                                    + Math.log(a * b)
                                    - IntStream.range(0, y.length)
                                            .mapToDouble(i ->
                                                    Math.pow((y[i] + a / b * Math.expm1(-b * times[i])) / sd, 2) / 2)
                                            .sum();
                        })
                        .toArray()))
                .toArray();
        Quantiles exact = Quantiles.weighted(ks, Vectors.shares(logs));
        assertThat(fit.verdict()).isEqualTo(Verdict.ACCURATE);
        assertThat(fit.converged()).as("%s", fit).isTrue();
        assertQuantile(fit, "k", 0.05, exact.q5());
        assertQuantile(fit, "k", 0.5, exact.q50());
        assertQuantile(fit, "k", 0.95, exact.q95());
    }

    @ParameterizedTest
    @CsvSource({
        "'normal(0, 0.02) in [2, inf]', 2.0002",
        "'normal(9, 0.1) in [-inf, 1]', 0.99875",
        "'exponential(1000) in [3, 4]', 3.001"
    })
    void aPriorMayBeCutFarOutInItsTail(String prior, double mean) {
        Estimate r = fit(
                        problem(
                                "param r ~ " + prior + "\nstate x = 0\nobserve y ~ normal(x + 1e-9*r, 1)",
                                new double[] {1},
                                new double[] {0.2}),
                        new FitOptions())
                .estimate("r");
        assertThat(r.mean()).isCloseTo(mean, within(4 * r.mcse()));
    }

    @Test
    void theEvidenceUnderAGammaPriorIsTheClosedForm() {
        theEvidenceUnderAVagueGammaPriorIsTheClosedForm(0.5);
    }

    @ParameterizedTest
    @Tag("study")
    @ValueSource(doubles = {0.001, 0.01})
    void theEvidenceUnderAVagueGammaPriorIsTheClosedForm(double a) {
        double[] y = {3, 5, 2, 4, 6};
        Problem problem = problem(
                "param k = 1 ~ gamma(" + a + ", " + a + ")\nstate x = k\nobserve y ~ poisson(x)",
                new double[] {1, 2, 3, 4, 5},
                y);
        double exact = a * Math.log(a)
                - Gamma.logGamma(a)
                + Gamma.logGamma(a + 20)
                - (a + 20) * Math.log(a + 5)
                - Arrays.stream(y).map(count -> Gamma.logGamma(count + 1)).sum();
        double[] estimates = IntStream.rangeClosed(1, 10)
                .mapToDouble(seed -> fit(
                                problem, new FitOptions().sampler(Sampler.SMC).seed(seed))
                        .logEvidence()
                        .orElseThrow())
                .toArray();
        double error = Math.sqrt(StatUtils.variance(estimates) / estimates.length);
        assertThat(error).isLessThan(0.05);
        assertThat(StatUtils.mean(estimates)).isCloseTo(exact, within(4 * error));
    }

    @Test
    void aSearchThatMissedThePeakBeginsAgainFromADraw() {
        Problem problem = problem(
                "param a = -1 ~ normal(0.9, 0.8)\nstate x = a^2\nobserve y ~ normal(x, 0.5)",
                new double[] {1},
                new double[] {1.5});
        Fit fit = fit(problem, new FitOptions().starts(1).sampler(Sampler.SMC));
        assertThat(fit.estimate("a").best()).isCloseTo(1.19, within(0.02));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "with trigger values"})
    void theGradientIncludesTheMovingTimeOfAnEvent(String values) {
        String text =
                "param r = 0.7 ~ lognormal(0, 1)\nparam top = 4 ~ lognormal(1, 1)\nparam share = 0.3 ~ beta(2, 2)\nstate n = 1\nstate m = 0\n"
                        + "d(n) = r*n*dt\nd(m) = -m*n*dt/9\nwhen n > top + t/9: n = share*n\nwhen n > top + t/9 "
                        + values + ": m = m + n*t\nat 3*r: n = 3.5*n\nobserve y ~ normal(n + m, 1)";
        LogLikelihood likelihood = problem(text, new double[] {1, 2.5, 5, 7}, new double[] {2, 3, 4, 5})
                .logLikelihood(Solver.of(Method.ODE).withRtol(1e-10), 1);
        double[] at = likelihood.values();
        double[] gradient = new double[3];
        likelihood.at(at, gradient);
        for (int i = 0; i < 3; i++) {
            double[] unit = Vectors.unit(3, i);
            assertThat(gradient[i])
                    .isCloseTo(
                            (likelihood.at(Vectors.plus(at, 1e-5, unit)) - likelihood.at(Vectors.plus(at, -1e-5, unit)))
                                    / 2e-5,
                            withinPercentage(0.01));
        }
    }

    /** The counts are those of a Poisson process, modulo five. */
    @Test
    void particlesFollowEventsOnAState() {
        Problem problem = problem(
                "param k = 2 ~ lognormal(0, 1)\nstate n = 0\n-> n; k\nwhen n >= 5: n = 0\nat 1.5: n = n + 5\nobserve y = n",
                new double[] {1, 2},
                new double[] {3, 1});
        var births = new PoissonDistribution(2);
        var half = new PoissonDistribution(1);
        double exact =
                Math.log((births.probability(3) + births.probability(8)) * (half.probability(1) + half.probability(6)));
        LogLikelihood.Value value =
                problem.logLikelihood(Solver.of(Method.PARTICLE), 1).evaluate(new double[] {2}, new double[0]);
        assertThat(value.loglik())
                .isCloseTo(exact, within(4 * value.standardError().orElseThrow()));
    }

    @Test
    void theCheckOfTracksPointsAtAGrossOutlier() {
        RandomGenerator random = Seeds.stream(1, 0);
        double[] y = IntStream.range(0, 200)
                .mapToDouble(i -> i == 76 ? 12 : 1 + random.nextGaussian())
                .toArray();
        Problem problem = problem(
                "param m = 1 ~ normal(0, 3)\nstate x = m\nd(x) = 0.01*dW(a)\nobserve y ~ normal(x, 1)",
                IntStream.rangeClosed(1, 200).asDoubleStream().toArray(),
                y);
        assertThat(Fit.job(problem, new FitOptions()).run().warnings())
                .anyMatch(warning -> warning.contains("does not fit") && warning.contains("at time 77"));
    }

    @Test
    void anInterruptEndsAFit() {
        Problem problem = problem(
                "param m = 1 ~ normal(0, 3)\nstate x = m\nobserve y ~ normal(x, 1)", new double[] {1}, new double[] {1
                });
        Job<Fit> job = Fit.job(problem, new FitOptions())
                .threads(1)
                .progress((stage, done, total) -> Thread.currentThread().interrupt());
        assertThatThrownBy(job::run).isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
    }

    /** The counts are Poisson, whatever the fast exchange does. */
    @Test
    void aStiffLinearModelIsCheckedByItsOwnCells() {
        RandomGenerator random = Seeds.stream(2, 0);
        double[] y = DoubleStream.generate(() -> 20 + Math.sqrt(20.25) * random.nextGaussian())
                .limit(300)
                .toArray();
        Fit fit = fit(
                problem(
                        "param k = 20 ~ lognormal(3, 1)\nstate A = 0\nstate B = 0\n-> A; k\nA -> B; 1e8*A\nB -> A; 1e8*B\nB -> ; 2*B\nobserve y ~ normal(A + B, 0.5)",
                        DoubleStream.generate(() -> 30).limit(300).toArray(),
                        y),
                new FitOptions());
        assertThat(fit.verdict()).isEqualTo(Verdict.APPROXIMATE);
        assertThat(fit.estimate("k").sd()).isCloseTo(Math.sqrt(20.25 / 300), withinPercentage(15));
    }

    /** The posterior is the prior, whose tail a proposal fitted at the peak would hardly reach. */
    @Test
    void aHeavyTailIsDrawnInFull() {
        Fit fit = fit(
                problem(
                        "param a = 0 ~ student_t(1.5, 0, 1)\nstate x = 0\nobserve y ~ normal(x + 1e-12*a, 1)",
                        new double[] {1},
                        new double[] {0}),
                new FitOptions().draws(4000));
        assertQuantile(fit, "a", 0.98, new TDistribution(1.5).inverseCumulativeProbability(0.98));
    }
}
