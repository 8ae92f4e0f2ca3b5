package org.entromatch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.entromatch.common.Correction;
import org.entromatch.common.Estimate;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.Sampler;
import org.entromatch.common.Solver;
import org.entromatch.common.Verdict;
import org.entromatch.datasets.Columns;
import org.entromatch.datasets.ReadOptions;
import org.entromatch.forward.Model;
import org.entromatch.inference.result.Forecast;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PredictionTest {
    private static final Model MODEL = Model.parse(
            "param k = 10 ~ lognormal(2, 1)\ninput u = 1\nstate x = 0\n-> x; k*u\nobserve y ~ normal(x, 2)", "m.em");
    private static final Fit FIT = Fit.job(
                    Problem.of(
                            MODEL,
                            new Columns()
                                    .with("time", 1, 1, 2, 2)
                                    .with("u", 1, 1, 1, 1)
                                    .with("y", 9, 13, 18, 23)
                                    .read(MODEL, new ReadOptions())),
                    new FitOptions().sampler(Sampler.LAPLACE).draws(100).correct(Correction.OFF))
            .run();

    private static Forecast observable(double time, Prediction.Options options) {
        List<Forecast> rows =
                Prediction.job(FIT, new double[] {time}, options).run().rows();
        assertThat(rows).extracting(Forecast::variable).containsExactly("y", "x");
        return rows.get(0);
    }

    /** Given k, x is Poisson with mean k times the input's integral, which is 1 + 3 here. */
    @ParameterizedTest
    @CsvSource({"EM, 0.001", "SSA, 4"})
    void keepsTheSourcesOfSpreadApartUnderANewInput(Method method, double percent) {
        Forecast at = observable(
                5,
                new Prediction.Options()
                        .input("u", 1, 3)
                        .input("u", 2, 0)
                        .solver(Solver.of(method))
                        .draws(400)
                        .runs(20_000));
        Estimate rate = FIT.estimate("k");
        assertThat(at.mean()).isCloseTo(4 * rate.mean(), withinPercentage(percent));
        assertThat(at.sdParameters()).isCloseTo(4 * rate.sd(), withinPercentage(percent));
        assertThat(at.sdCells()).isCloseTo(Math.sqrt(4 * rate.mean()), withinPercentage(percent));
        assertThat(at.sdError()).isCloseTo(2, within(1e-9));
    }

    /** At rest the count is geometric with the mean 5, whose 95 % point is 16. A Gaussian's is 14. */
    @Test
    void aCorrectedFitPredictsTheModelsOwnDistribution() {
        Problem moments = Problems.of(
                "param b = 5 ~ lognormal(1, 1)\nstart steady\nstate M = 0\n-> geometric(b) M; 1\nM -> ; M\nobserve y = M",
                "time,n,y.mean,y.var|0,20000,5,30");
        Fit fit = Fit.job(moments, new FitOptions()).run();
        assertThat(fit.verdict()).isEqualTo(Verdict.APPROXIMATE);
        assertThat(Prediction.job(fit, new double[] {1}, new Prediction.Options())
                        .run()
                        .rows()
                        .get(0)
                        .q95())
                .isBetween(15.0, 17.0);
    }

    /** Half of the molecules are in the form that decays, so the mean at rest is 2 k. */
    @Test
    void aModelTooStiffForPathsGetsGaussianCurves() {
        Problem cells = Problems.of(
                "param k = 20 ~ lognormal(3, 1)\nstate A = 0\nstate B = 0\n-> A; k\nA -> B; 1e8*A\nB -> A; 1e8*B\nB -> ; B\nobserve y ~ normal(A + B, 0.5)",
                "time,y" + "|30,31|30,37|30,40|30,43|30,49".repeat(20));
        Fit fit = Fit.job(cells, new FitOptions()).run();
        assertThat(fit.verdict()).isEqualTo(Verdict.APPROXIMATE);
        assertThat(fit.run().analysis().fitted()).isNotEmpty();
        Prediction prediction =
                Prediction.job(fit, new double[] {30}, new Prediction.Options()).run();
        assertThat(prediction.warnings()).anyMatch(warning -> warning.contains("too stiff"));
        assertThat(prediction.rows().get(0).mean()).isCloseTo(40, within(0.5));
    }

    @Test
    void settingAnEstimatedParameterRemovesItsUncertainty() {
        Forecast at = observable(3, new Prediction.Options().set("k", 2).set("u", 2));
        assertThat(at.sdParameters()).isZero();
        assertThat(at.q95()).isCloseTo(12 + 1.645 * 4, within(0.02));
    }

    @Test
    void refusesNamesThatTheModelLacks() {
        assertThatThrownBy(() -> observable(1, new Prediction.Options().input("v", 0, 1)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("no input 'v'");
        assertThatThrownBy(() -> observable(1, new Prediction.Options().set("q", 1)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("'q'");
    }
}
