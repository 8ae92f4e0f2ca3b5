package org.entromatch.inference.internal.study.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.entromatch.common.Correction;
import org.entromatch.common.Design;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.Progress;
import org.entromatch.common.Solver;
import org.entromatch.common.Verdict;
import org.entromatch.common.Wording;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.problem.TableProblem;
import org.entromatch.forward.Model;
import org.entromatch.inference.internal.run.SearchSettings;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.internal.sample.mcmc.Schedule;
import org.junit.jupiter.api.Test;

class ComparisonTest {
    private static final Model MODEL = Model.parse("state x = 1\nd(x) = dW(w)\nobserve y ~ normal(x, 1)\n", "model");
    private static final Settings SETTINGS =
            Comparison.settings(Solver.of(Method.EM), SearchSettings.DEFAULT, Schedule.AUTOMATIC, Correction.OFF, 1);

    private static Candidate candidate(String name, Design design, double... values) {
        var series = new Experiment("", "", new double[] {1, 2}, new double[][] {values}, new double[0][], List.of());
        return new Candidate(
                name, new TableProblem(MODEL, new TimeCourses(design, List.of("y"), List.of(), List.of(series))));
    }

    private static Comparison compare(Candidate... candidates) {
        return Comparison.of(List.of(candidates), SETTINGS, TaskRunner.SERIAL, Progress.SILENT);
    }

    @Test
    void refusesDataThatDifferInValuesOrInDesign() {
        Candidate whole = candidate("whole", Design.SNAPSHOT, 1, 2);
        for (Candidate other :
                List.of(candidate("other", Design.SNAPSHOT, 1, Double.NaN), candidate("other", Design.TRACKED, 1, 2))) {
            assertThatThrownBy(() -> compare(whole, other))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("same data");
        }
    }

    @Test
    void oneTrackedCellHasNothingToLeaveOut() {
        Comparison comparison = compare(candidate("a", Design.TRACKED, 1, 2), candidate("b", Design.TRACKED, 1, 2));
        assertThat(comparison.probability(comparison.scores().get(0))).isCloseTo(0.5, within(1e-12));
        assertThat(comparison.looDifference(comparison.scores().get(0))).isNaN();
        assertThat(comparison.warnings()).singleElement().asString().contains("Leave-one-out");
    }

    @Test
    void anUnreliableApproximationIsNamed() {
        var score = new ModelScore(
                candidate("rough", Design.SNAPSHOT, 1, 2),
                -3,
                0.01,
                Loo.NONE,
                -2,
                new double[0],
                new Accuracy(Verdict.UNRELIABLE, Method.EM, false),
                List.of());
        assertThat(new Comparison(List.of(score), SETTINGS, Wording.PLAIN).warnings())
                .anyMatch(warning -> warning.startsWith("rough: Its approximation is unreliable"));
    }
}
