package org.entromatch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Sampler;
import org.entromatch.common.Solver;
import org.entromatch.common.Verdict;
import org.entromatch.common.internal.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Problems on which a shortcut would give a wrong answer, against closed forms. */
class VerdictsTest {
    private static final String BIRTHS = "param k = 3 ~ gamma(2, 1)\nstate M = 0\n-> M; k\n";

    private static Fit fit(Problem problem, FitOptions options) {
        return Fit.job(problem, options).threads(2).run();
    }

    /** A cell's effect enters as its square, so that its two signs explain the cell equally well. */
    @Test
    void aRandomEffectWithTwoModesCountsByBoth() {
        Problem problem = Problems.of(
                "param m = 0.2 ~ normal(0, 1)\nvary u ~ normal(m, 1)\nstate x = u^2\nobserve y ~ normal(x, 0.2)",
                "cell,time,y|a,1,2.2|a,2,2.3|b,1,1|b,2,0.9");
        double exact = Stream.of(new double[] {2.2, 2.3}, new double[] {1, 0.9})
                .mapToDouble(y -> Math.log(1e-3)
                        + Vectors.logSumExp(IntStream.range(-4000, 4000)
                                .mapToDouble(i -> i * 1e-3)
                                .map(u -> Problems.logNormal(u, 0.2, 1)
                                        + Problems.logNormal(y[0], u * u, 0.04)
                                        + Problems.logNormal(y[1], u * u, 0.04))
                                .toArray()))
                .sum();
        assertThat(problem.logLikelihood(Solver.of(Method.MARGINAL), 1).at(new double[] {0.2}))
                .isCloseTo(exact, within(0.01));
    }

    /** With 7 births in two units of time, the rate has a gamma posterior. */
    @Test
    void aPartThatNothingMeasuresChangesNothing() {
        String table = "time,y|1,3|2,7";
        var options = new FitOptions().noPredictive(true);
        Fit plain = fit(Problems.of(BIRTHS + "observe y = M", table), options);
        Fit larger = fit(Problems.of(BIRTHS + "state P = 0\nd(P) = (1e4*M - P)*dt\nobserve y = M", table), options);
        assertThat(larger.estimates()).isEqualTo(plain.estimates());
        assertThat(larger.estimate("k").mean())
                .isCloseTo(3, within(4 * larger.estimate("k").mcse()));
    }

    @Test
    void theRowsOfAFilterHaveTheirLoglikelihoodsAndRanks(@TempDir Path folder) throws IOException {
        Fit fit = fit(
                Problems.of(
                        "param k = 3 ~ lognormal(1.0986123, 0.001)\nstate M = 0\n-> M; k\nobserve y = M",
                        "time,y|1,3|2,10|3,10"),
                new FitOptions().solver(Solver.of(Method.PARTICLE).withParticles(4000)));
        fit.save(folder);
        List<String[]> rows = Files.readAllLines(folder.resolve("analysis/filter.csv")).stream()
                .skip(1)
                .map(line -> line.split(","))
                .toList();
        var births = new PoissonDistribution(3);
        int[] steps = {3, 7, 0};
        assertThat(rows).hasSize(steps.length);
        for (int i = 0; i < steps.length; i++) {
            double chance = births.probability(steps[i]);
            assertThat(Double.parseDouble(rows.get(i)[4]))
                    .isBetween(
                            births.cumulativeProbability(steps[i] - 1) - 0.04,
                            births.cumulativeProbability(steps[i]) + 0.04);
            assertThat(Double.parseDouble(rows.get(i)[5]))
                    .isCloseTo(Math.log(chance), within(4 / Math.sqrt(4000 * chance)));
            assertThat(Double.parseDouble(rows.get(i)[6])).isPositive();
        }
    }

    @Test
    void tooFewDrawsAreNotVouchedFor() {
        Fit fit = fit(
                Problems.of(BIRTHS + "observe y = M", "time,y|1,3|2,7"),
                new FitOptions().noPredictive(true).sampler(Sampler.NUTS).draws(10));
        assertThat(fit.converged()).isFalse();
        assertThat(fit.verdict()).isEqualTo(Verdict.UNRELIABLE);
    }

    /** Without the bound on the counts, this model has no steady state. */
    @Test
    void aSteadyStateThatRestsOnTheBoundOfTheCountsIsNotTakenForExact() {
        Problem problem = Problems.of(
                "param k = 2 ~ lognormal(0, 1)\nstart steady\nstate M = 1\n-> M; 1 + k*M\nM -> ; M\nobserve y = M",
                "time,y|1,3|1,5");
        assertThatThrownBy(
                        () -> problem.logLikelihood(Solver.of(Method.FSP), 1).evaluate(new double[] {2}, new double[0]))
                .isInstanceOfAny(InputException.class, NumericalException.class);
    }
}
