package org.entromatch.inference.internal.study.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.entromatch.common.Contender;
import org.entromatch.common.Correction;
import org.entromatch.common.Method;
import org.entromatch.common.Objective;
import org.entromatch.common.Optimizer;
import org.entromatch.common.Progress;
import org.entromatch.common.Sampler;
import org.entromatch.common.Solver;
import org.entromatch.common.Verdict;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.work.Work;
import org.entromatch.datasets.internal.problem.TableProblem;
import org.entromatch.datasets.internal.synthetic.ExperimentSimulator;
import org.entromatch.forward.Model;
import org.entromatch.inference.internal.run.SearchSettings;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.internal.sample.mcmc.Schedule;
import org.entromatch.inference.result.Recovery;
import org.entromatch.inference.result.Uniformity;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StudyTest {
    private static final String LINEAR =
            """
            param drift = 0.5 ~ normal(0, 1)
            param start = 1 ~ normal(1, 2)
            param error = 0.5
            state x = start
            d(x) = drift*dt + 0.2*dW(a)
            observe y ~ normal(x, error)
            """;

    private static final Work TWO_THREADS = new Work(0, TaskRunner.threads(2), Progress.SILENT);

    private static Study study(
            Model model, int cells, int replicates, boolean fromPrior, Sampler sampler, Contender... contenders) {
        var settings = new Settings(
                Solver.of(Method.EM),
                new SearchSettings(Optimizer.LBFGS, 1, false, Objective.POSTERIOR),
                sampler,
                Schedule.DEFAULT,
                Correction.AUTO,
                1);
        return new Study(
                new TableProblem(
                        model, ExperimentSimulator.design(model.network(), new double[] {1, 2, 3}, cells, false)),
                List.of(contenders),
                replicates,
                fromPrior,
                settings);
    }

    /** The test's false-alarm rate is 1 %. */
    @Test
    void calibrationPassesOnALinearModel() {
        Study study = study(Model.parse(LINEAR, "m.em"), 5, 150, true, Sampler.NUTS, Contender.EM);
        assertThat(RankTest.of(study, study.run(TWO_THREADS))).hasSize(2).allMatch(Uniformity::passes);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.1, 1.5})
    void calibrationFailsWhenTheLikelihoodHasTheWrongError(double trueError) {
        Model model = Model.parse(LINEAR, "m.em");
        Study study = study(model, 5, 150, true, Sampler.LAPLACE, Contender.EM);
        List<Trial> trials = study.run(model.with("error", trueError).network(), TWO_THREADS);

        assertThat(RankTest.of(study, trials)).anyMatch(row -> !row.passes());
        assertThat(new StudyOutput(study, trials).text()).contains("FAILS");
    }

    @Test
    void anExactLikelihoodCoversAndOneWithoutTheNoiseDoesNot() {
        Study study = study(
                Model.parse(LINEAR, "m.em").with("error", 0.05),
                5,
                200,
                false,
                Sampler.LAPLACE,
                Contender.ODE,
                Contender.EM);
        List<Recovery> rows = Recoveries.of(study, study.run(TWO_THREADS));
        assertThat(rows.subList(0, 2)).allMatch(row -> row.coverage() < 0.5);
        for (Recovery row : rows.subList(2, 4)) {
            assertThat(row.coverage()).isCloseTo(0.9, within(4 * Math.sqrt(0.09 / 200)));
            assertThat(row.biasInSds()).isCloseTo(0, within(4 / Math.sqrt(200)));
            assertThat(row.width() / row.rmse()).isCloseTo(2 * 1.645, withinPercentage(20));
        }
    }

    @Test
    void aFailedFitCountsAsAMiss() {
        // Without noise, exact measurements are impossible.
        Study study = study(
                Model.parse(LINEAR.replace("~ normal(x, error)", "= x"), "m.em"),
                5,
                3,
                false,
                Sampler.LAPLACE,
                Contender.ODE);
        List<Trial> trials = study.run(Work.serial(0));
        assertThat(Recoveries.of(study, trials))
                .hasSize(2)
                .allMatch(row -> row.failed() == 3 && row.replicates() == 3 && row.coverage() == 0);
        assertThat(new StudyOutput(study, trials).text()).contains("3 failed");
    }

    /** The closure drops the skew of x, and with so many cells that moves the estimate by several sd. */
    @Test
    @Tag("study")
    void theCorrectedArmRemovesABiasThatThePlainOneHas() {
        Model model = Model.parse(
                "param k = 1 ~ lognormal(0, 1)\nstate x ~ normal(0, 0.3)\nd(x) = k*(1 - exp(x))*dt + 1.5*dW(a)\nobserve y ~ normal(x, 0.2)",
                "m.em");
        int replicates = 12;
        Study study = study(model, 1500, replicates, false, Sampler.LAPLACE, Contender.EM, Contender.EM_CORRECTED);
        List<Trial> trials = study.run(TWO_THREADS);
        assertThat(trials)
                .allMatch(trial ->
                        trial.verdict() == (trial.contender() == Contender.EM ? Verdict.UNCHECKED : Verdict.CORRECTED));
        List<Recovery> rows = Recoveries.of(study, trials);
        assertThat(Math.abs(rows.get(0).biasInSds())).isGreaterThan(3);
        assertThat(rows.get(1).biasInSds()).isCloseTo(0, within(4 / Math.sqrt(replicates)));
    }
}
