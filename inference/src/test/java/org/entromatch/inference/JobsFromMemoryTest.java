package org.entromatch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.entromatch.common.Contender;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.Sampler;
import org.entromatch.common.Solver;
import org.entromatch.common.Verdict;
import org.entromatch.datasets.Columns;
import org.entromatch.datasets.Dataset;
import org.entromatch.datasets.ReadOptions;
import org.entromatch.forward.Model;
import org.entromatch.inference.result.ModelRank;
import org.entromatch.inference.result.Regulation;
import org.entromatch.inference.result.Uniformity;
import org.junit.jupiter.api.Test;

/** The public jobs, from a model's text and arrays, with no file. */
class JobsFromMemoryTest {
    private static final double[] VALUES = {4, 7, Double.NaN, 7};

    private static Problem level(double priorMean) {
        Model model = Model.parse(
                "param a = 5 ~ normal(" + priorMean + ", 1)\nstate x = 0\nobserve y ~ normal(a, 1)", "m.em");
        return Problem.of(
                model, new Columns().with("time", 1, 2, 3, 4).with("y", VALUES).read(model, new ReadOptions()));
    }

    @Test
    void theLogLikelihoodAndItsGradientAreThoseOfASample() {
        LogLikelihood likelihood = level(0).logLikelihood(Solver.of(Method.EM), 1);
        double[] gradient = new double[1];
        assertThat(likelihood.parameters()).containsExactly("a");
        assertThat(likelihood.at(likelihood.values(), gradient))
                .isCloseTo(-1.5 * Math.log(2 * Math.PI) - 4.5, within(1e-12));
        assertThat(gradient[0]).isCloseTo(3, within(1e-12));
        assertThatThrownBy(() -> likelihood.at(new double[2])).isInstanceOf(InputException.class);
    }

    @Test
    void aFitGivesTheConjugatePosteriorWithItsVerdict() {
        Fit fit = Fit.job(level(2), new FitOptions()).threads(1).run();
        assertThat(fit.estimate("a").mean())
                .isCloseTo(5, within(4 * fit.estimate("a").mcse()));
        assertThat(fit.verdict()).isEqualTo(Verdict.ACCURATE);
        assertThat(fit.verdictReason()).contains("no closure error");
    }

    /** The sample mean, 6, has the variance 1 + 1/3 about the prior's mean. */
    @Test
    void aComparisonGivesTheBayesFactor() {
        List<ModelRank> rows = ModelRanking.job(Map.of("near", level(6), "far", level(3)), new FitOptions())
                .run()
                .rows();
        assertThat(rows).extracting(ModelRank::model).containsExactly("near", "far");
        assertThat(rows.get(0).logEvidence() - rows.get(1).logEvidence())
                .isCloseTo(
                        0.5 * 9 * 0.75,
                        within(4
                                * Math.hypot(
                                        rows.get(0).logEvidenceSe(), rows.get(1).logEvidenceSe())));
    }

    @Test
    void aBenchmarkCoversTheTruth() {
        Benchmark study = Benchmark.job(
                        level(5), new FitOptions().sampler(Sampler.LAPLACE).starts(1), List.of(Contender.EM), 100, true)
                .run();
        assertThat(study.rows().get(0).coverage()).isCloseTo(0.9, within(4 * 0.03));
        assertThat(study.calibration()).singleElement().matches(Uniformity::passes);
    }

    @Test
    void theRateEquationsGiveSyntheticDataWithoutTheModelsNoise() {
        Model model = Model.parse("state x = 0\n-> x; 3\nobserve y = x", "m.em");
        var text = new StringBuilder();
        Problem.planned(model, new double[] {1, 2}, 2, false)
                .synthesize(Solver.of(Method.ODE), 1)
                .run()
                .write(text);
        assertThat(text.toString()
                        .lines()
                        .skip(1)
                        .mapToDouble(line -> Double.parseDouble(line.substring(2)))
                        .toArray())
                .containsExactly(new double[] {3, 3, 6, 6}, within(1e-9));
    }

    @Test
    void aNetworkIsFoundAndCanBeFitted() {
        Model pair = Model.parse(
                "state u ~ normal(1, 0.4)\nstate v ~ normal(0.5, 0.2)\nd(u) = (0.5 - u)*dt + 0.3*dW(a)\nd(v) = (1/(1 + (u/0.5)^4) - v)*dt + 0.02*dW(b)\nobserve first ~ normal(u, 0.02)\nobserve other ~ normal(v, 0.02)",
                "m.em");
        Dataset data = Problem.planned(pair, new double[] {0, 0.5, 1, 1.5, 2, 2.5, 3}, 12, true)
                .synthesize(Solver.of(Method.SDE), 1)
                .run()
                .data();
        Wiring wiring = Wiring.job(data, new Wiring.Options().sweeps(100)).run();
        assertThat(wiring.rows().get(0))
                .extracting(Regulation::regulator, Regulation::target, Regulation::sign)
                .containsExactly("first", "other", -1);
        LogLikelihood best = wiring.bestNetwork().logLikelihood(Solver.of(Method.EM), 1);
        assertThat(best.at(best.values())).isFinite();
    }

    @Test
    void columnsAndDataThatDoNotMatchAreRefused() {
        assertThatThrownBy(() -> new Columns().with("time", 1, 2).with("y", 1))
                .hasMessageContaining("'y' has 1 values");
        Model two = Model.parse("state x = 0\nobserve y = x\nobserve z = x", "two.em");
        assertThatThrownBy(() -> Problem.of(two, level(0).data()))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("two.em");
    }
}
