package org.entromatch.inference.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.entromatch.common.Correction;
import org.entromatch.common.Estimate;
import org.entromatch.common.Method;
import org.entromatch.common.Progress;
import org.entromatch.common.Sampler;
import org.entromatch.common.Solver;
import org.entromatch.common.Verdict;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.work.Work;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.problem.TableProblem;
import org.entromatch.datasets.internal.synthetic.ExperimentSimulator;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.prior.Priors;
import org.entromatch.inference.internal.fit.correction.Corrected;
import org.entromatch.inference.internal.fit.correction.Displacement;
import org.entromatch.inference.internal.fit.posterior.Posterior;
import org.entromatch.inference.internal.likelihood.Likelihood;
import org.entromatch.inference.internal.run.Outcome;
import org.entromatch.inference.internal.run.SearchSettings;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.internal.sample.mcmc.Schedule;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The ladder on counts so large that the Gaussian likelihood is right, unless its search is made to mislead. */
class LadderTest {
    private static final Model MODEL = Model.parse(
            """
            param k = 30 ~ lognormal(3, 1)
            state M = 20
            -> M; k
            M -> ; M
            observe y ~ normal(M, 2)
            """,
            "m.em");
    private static final TimeCourses DATA = new ExperimentSimulator(
                    Prepared.of(MODEL.network(), List.of()), Solver.of(Method.SSA))
            .source(
                    new double[0],
                    ExperimentSimulator.design(MODEL.network(), new double[] {1, 2, 3, 4, 5, 6}, 2, true),
                    TaskRunner.SERIAL)
            .draw(3, TaskRunner.SERIAL);

    private static Fitting fitting(Method method, TaskRunner runner, Progress progress) {
        var settings = new Settings(
                Solver.of(method), SearchSettings.DEFAULT, Sampler.AUTO, Schedule.DEFAULT, Correction.AUTO, 1);
        return new Fitting(new TableProblem(MODEL, DATA), settings, new Work(0, runner, progress));
    }

    private static Fitting fitting(Method method) {
        return fitting(method, TaskRunner.SERIAL, Progress.SILENT);
    }

    private static void assertAlike(Estimate found, Estimate exact) {
        double error = exact.sd() * Math.sqrt(1 / exact.essBulk() + 1 / found.essBulk());
        assertThat(found.mean()).isCloseTo(exact.mean(), within(4 * error));
        assertThat(found.sd()).isCloseTo(exact.sd(), within(4 * error));
    }

    @Test
    void aSoundGaussianLikelihoodIsAccurateAndItsEstimatesComeFirst() {
        List<String> said = new ArrayList<>();
        var listener = new Progress() {
            @Override
            public void report(String stage, long done, long total) {}

            @Override
            public void announce(String text) {
                said.add(text);
            }
        };
        Outcome outcome =
                fitting(Method.EM, TaskRunner.SERIAL, listener).run().run().outcome();
        assertThat(outcome.verdict()).isEqualTo(Verdict.ACCURATE);
        assertThat(outcome.likelihood().isGaussian()).isFalse();
        assertThat(said.get(0)).startsWith("Provisional estimates: k = ");
        assertThat(said.get(1)).startsWith("Next: the " + outcome.likelihood() + " likelihood, which takes");
    }

    @ParameterizedTest
    @CsvSource({"1, 1", "-12, 1", "0, 4", "0, 0.3"})
    void aMisleadingGuideLeavesNoTraceInThePosterior(double sds, double power) {
        Fitting fitting = fitting(Method.EM);
        Priors priors = fitting.posterior().priors();
        Gaussian peak = fitting.search().search().heaviest().gaussian();
        Likelihood broken = Corrected.of(fitting.posterior().likelihood(), new Displacement(priors, peak))
                .shifted(new double[] {sds * peak.sds()[0]})
                .tempered(power, priors.constrain(peak.mean()));
        SearchResult guide =
                SearchResult.find(new Posterior(broken, priors), SearchSettings.DEFAULT, false, Work.serial(1));
        assertAlike(
                fitting.after(guide).run().run().estimates().get(0),
                fitting(Method.FSP).run().run().estimates().get(0));
    }

    @Test
    void particlesGiveTheMasterEquationsPosteriorOnAnyThreads() {
        Estimate estimated = fitting(Method.PARTICLE).run().run().estimates().get(0);
        assertAlike(estimated, fitting(Method.FSP).run().run().estimates().get(0));
        assertThat(fitting(Method.PARTICLE, TaskRunner.threads(3), Progress.SILENT)
                        .run()
                        .run()
                        .estimates())
                .containsExactly(estimated);
    }

    @Test
    void aBudgetThatRunsOutIsUnreliableAndSaysHowToGoOn() {
        Outcome outcome = fitting(Method.EM).within(0).run().run().outcome();
        assertThat(outcome.verdict()).isEqualTo(Verdict.UNRELIABLE);
        assertThat(outcome.likelihood()).isEqualTo(Method.EM);
        assertThat(outcome.warnings()).anyMatch(warning -> warning.contains("resume"));
    }
}
