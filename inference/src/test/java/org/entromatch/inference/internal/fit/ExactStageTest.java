package org.entromatch.inference.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.entromatch.common.Correction;
import org.entromatch.common.Estimate;
import org.entromatch.common.Method;
import org.entromatch.common.Progress;
import org.entromatch.common.Sampler;
import org.entromatch.common.Solver;
import org.entromatch.common.Verdict;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.problem.TableProblem;
import org.entromatch.datasets.internal.synthetic.ExperimentSimulator;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.inference.internal.correction.Displacement;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.mcmc.Schedule;
import org.entromatch.inference.internal.posterior.Posterior;
import org.entromatch.inference.internal.prior.Priors;
import org.entromatch.inference.internal.run.Outcome;
import org.entromatch.inference.internal.run.SearchSettings;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.internal.work.Work;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The check against an exact likelihood, on counts so large that the Gaussian one is right until it is broken. */
class ExactStageTest {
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

    private static Fitting fitting(Method method, TaskRunner runner) {
        return new Fitting(new TableProblem(MODEL, DATA), settings(method), new Work(0, runner, Progress.SILENT));
    }

    private static Settings settings(Method method) {
        return new Settings(
                Solver.of(method), SearchSettings.DEFAULT, Sampler.AUTO, Schedule.DEFAULT, Correction.AUTO, 1);
    }

    private static SamplingTarget checked(double tilt, double power) {
        Fitting fitting = fitting(Method.EM, TaskRunner.SERIAL);
        Priors priors = fitting.posterior().priors();
        var anchor =
                new Displacement(priors, fitting.search().search().heaviest().gaussian());
        var broken = new Posterior(
                Adjusted.tilted(fitting.posterior().likelihood(), anchor, new double[] {tilt})
                        .tempered(power),
                priors);
        SearchResult guide = SearchResult.find(broken, SearchSettings.DEFAULT, false, Work.serial(1));
        return ExactStage.run(
                        new Circumstances(fitting.model(), DATA, settings(Method.EM), broken, () -> guide),
                        Work.serial(2))
                .orElseThrow();
    }

    @Test
    void aSoundGaussianLikelihoodIsAccurate() {
        assertThat(checked(0, 1).assessment().verdict()).isEqualTo(Verdict.ACCURATE);
    }

    @ParameterizedTest
    @CsvSource({"1, 1", "-12, 1", "0, 4", "0, 0.3"})
    void aBrokenOneIsCaughtAndLeavesNoTraceInThePosterior(double tilt, double power) {
        SamplingTarget target = checked(tilt, power);
        Gaussian sound = checked(0, 1).approximation();
        assertThat(target.assessment().verdict()).isEqualTo(Verdict.CORRECTED);
        assertThat(sound.whiten(target.approximation().mean())[0]).isCloseTo(0, within(0.15));
        assertThat(target.approximation().sds()[0]).isCloseTo(sound.sds()[0], withinPercentage(10));
    }

    @Test
    void particlesGiveTheMasterEquationsPosteriorOnAnyThreads() {
        Estimate exact =
                fitting(Method.FSP, TaskRunner.SERIAL).run().run().estimates().get(0);
        Estimate estimated = fitting(Method.PARTICLE, TaskRunner.SERIAL)
                .run()
                .run()
                .estimates()
                .get(0);
        double error = exact.sd() * Math.sqrt(1 / exact.essBulk() + 1 / estimated.essBulk());
        assertThat(estimated.mean()).isCloseTo(exact.mean(), within(4 * error));
        assertThat(estimated.sd()).isCloseTo(exact.sd(), within(4 * error));
        assertThat(fitting(Method.PARTICLE, TaskRunner.threads(3)).run().run().estimates())
                .containsExactly(estimated);
    }

    @Test
    void aBudgetThatRunsOutIsUnreliableAndSaysHowToGoOn() {
        Outcome outcome =
                fitting(Method.EM, TaskRunner.SERIAL).within(0).run().run().outcome();
        assertThat(outcome.verdict()).isEqualTo(Verdict.UNRELIABLE);
        assertThat(outcome.likelihood()).isEqualTo(Method.EM);
        assertThat(outcome.warnings()).anyMatch(warning -> warning.contains("resume"));
    }
}
