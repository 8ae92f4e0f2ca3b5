package org.entromatch.inference.internal.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.entromatch.common.Method;
import org.entromatch.common.Sampler;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.store.Store;
import org.entromatch.datasets.internal.synthetic.Synthesizer;
import org.entromatch.forward.Model;
import org.entromatch.inference.internal.mcmc.Schedule;
import org.entromatch.inference.internal.optimize.Optimizer;
import org.entromatch.inference.internal.posterior.Objective;
import org.entromatch.inference.internal.run.Correction;
import org.entromatch.inference.internal.run.SearchSettings;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.internal.work.Progress;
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

    private static Study study(
            Model model, int replicates, boolean fromPrior, Sampler sampler, Contender... contenders) {
        var settings = new Settings(
                Solver.of(Method.EM),
                new SearchSettings(Optimizer.LBFGS, 1, false, Objective.POSTERIOR),
                sampler,
                Schedule.DEFAULT,
                Correction.AUTO,
                1);
        return new Study(
                model,
                Synthesizer.design(model.network(), new double[] {1, 2, 3}, 5, false),
                List.of(contenders),
                replicates,
                fromPrior,
                settings);
    }

    /** The test's false-alarm rate is 1 %. */
    @Test
    void calibrationPassesOnALinearModel() {
        Study study = study(Model.parse(LINEAR, "m.em"), 150, true, Sampler.NUTS, Contender.EM_CORRECTED);
        assertThat(Uniformity.of(study, study.run(TaskRunner.threads(2), Progress.SILENT)))
                .hasSize(2)
                .allMatch(Uniformity::passes);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.1, 1.5})
    void calibrationFailsWhenTheLikelihoodHasTheWrongError(double trueError) {
        Model model = Model.parse(LINEAR, "m.em");
        Study study = study(model, 150, true, Sampler.LAPLACE, Contender.EM);
        List<Trial> trials =
                study.run(model.with("error", trueError), TaskRunner.threads(2), Progress.SILENT, Store.NONE);

        assertThat(Uniformity.of(study, trials)).anyMatch(row -> !row.passes());
        assertThat(new StudyOutput(study, trials).text()).contains("FAILS");
    }

    @Test
    void anExactLikelihoodCoversAndOneWithoutTheNoiseDoesNot() {
        Study study = study(
                Model.parse(LINEAR, "m.em").with("error", 0.05),
                200,
                false,
                Sampler.LAPLACE,
                Contender.ODE,
                Contender.EM);
        List<Recovery> rows = Recovery.of(study, study.run(TaskRunner.threads(2), Progress.SILENT));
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
                3,
                false,
                Sampler.LAPLACE,
                Contender.ODE);
        List<Trial> trials = study.run(TaskRunner.SERIAL, Progress.SILENT);
        assertThat(Recovery.of(study, trials))
                .hasSize(2)
                .allMatch(row -> row.failed() == 3 && row.replicates() == 3 && row.coverage() == 0);
        assertThat(new StudyOutput(study, trials).text()).contains("3 failed");
    }
}
