package org.entromatch.inference.internal.fit.correction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.entromatch.common.Correction;
import org.entromatch.common.Design;
import org.entromatch.common.Estimate;
import org.entromatch.common.Method;
import org.entromatch.common.Objective;
import org.entromatch.common.Optimizer;
import org.entromatch.common.Progress;
import org.entromatch.common.Sampler;
import org.entromatch.common.Solver;
import org.entromatch.common.Verdict;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.work.Work;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.problem.TableProblem;
import org.entromatch.datasets.internal.synthetic.ExperimentSimulator;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.stochastic.PathSimulator;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.prior.Priors;
import org.entromatch.inference.internal.fit.Fitting;
import org.entromatch.inference.internal.fit.posterior.Posterior;
import org.entromatch.inference.internal.likelihood.Likelihood;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.SearchSettings;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.internal.sample.mcmc.Schedule;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CorrectionTest {
    /** The noise in a double exponential makes the closure plainly wrong, and it is quick to simulate. */
    private static final String SKEWED =
            """
            param k = 1 ~ lognormal(0, 1)
            param s = 1.2 ~ lognormal(0, 1)
            input dose = 1
            state x ~ normal(0, 0.3)
            d(x) = k*(dose - exp(x))*dt + s*dW(a)
            observe y ~ normal(x, 0.2)
            """;

    private static final int REPEATS = 10;

    private static final double[] TIMES = {0.5, 1, 2, 3};

    private static TimeCourses simulate(Model model, TimeCourses design, long seed) {
        Prepared prepared = Prepared.of(model.network(), List.of());
        return new ExperimentSimulator(prepared, PathSimulator.BY_COST)
                .source(new double[0], design, TaskRunner.SERIAL)
                .draw(seed, TaskRunner.SERIAL);
    }

    private static TimeCourses simulate(Model model, int cells, boolean tracked) {
        return simulate(model, ExperimentSimulator.design(model.network(), TIMES, cells, tracked), 5);
    }

    private static Run fit(
            Model model, TimeCourses data, Method method, Correction correction, Sampler sampler, TaskRunner runner) {
        var search = new SearchSettings(Optimizer.LBFGS, 2, true, Objective.POSTERIOR);
        return new Fitting(
                        new TableProblem(model, data),
                        new Settings(Solver.of(method), search, sampler, Schedule.DEFAULT, correction, 1),
                        new Work(0, runner, Progress.SILENT))
                .run()
                .run();
    }

    private static Run fit(Model model, TimeCourses data, Correction correction) {
        return fit(model, data, Method.EM, correction, Sampler.LAPLACE, TaskRunner.SERIAL);
    }

    /** The largest distance of a posterior mean from the model's value, in posterior sd. */
    private static double worstMiss(Run run) {
        List<Network.Parameter> truth = run.model().network().estimated();
        return IntStream.range(0, truth.size())
                .mapToDouble(i ->
                        Math.abs(run.estimates().get(i).mean() - truth.get(i).value())
                                / run.estimates().get(i).sd())
                .max()
                .orElseThrow();
    }

    @Test
    void aConfidentWrongAnswerIsCorrected() {
        Model model = Model.parse(SKEWED, "m.em");
        assertCorrected(model, simulate(model, 4000, false));
    }

    /** The linear noise approximation misses the average of z², and takes it for more of the rate a. */
    @Test
    void aBiasedFilterIsCorrected() {
        Model model = Model.parse(
                """
                param a = 1 ~ normal(0, 3)
                state z ~ normal(0, 1)
                state x = 0
                d(z) = -2*z*dt + 2*dW(a)
                d(x) = (a + 0.5*z^2 - x)*dt + 0.5*dW(b)
                observe y ~ normal(x, 0.2)
                """,
                "m.em");
        TimeCourses data = simulate(model, 100, true);
        assertThat(worstMiss(fit(model, data, Method.LNA, Correction.OFF, Sampler.LAPLACE, TaskRunner.SERIAL)))
                .isGreaterThan(5);
        BiasCorrection.Result result = corrected(model, data, Solver.of(Method.LNA));
        Gaussian peak = result.peak().gaussian();
        assertThat(peak.mean()[0]).isCloseTo(result.posterior().modelPosition()[0], within(3.5 * peak.sds()[0]));
    }

    /** The correction that is left where no better likelihood is affordable. */
    private static BiasCorrection.Result corrected(Model model, TimeCourses data, Solver solver) {
        var settings = new Settings(solver, SearchSettings.DEFAULT, Sampler.NONE, Schedule.DEFAULT, Correction.AUTO, 1);
        var work = new Work(1, TaskRunner.threads(2), Progress.SILENT);
        var fitting = new Fitting(new TableProblem(model, data), settings, work);
        return new BiasCorrection(
                        fitting.model(),
                        data,
                        other -> fitting.model().bind(other, work.runner()),
                        fitting.posterior().priors(),
                        work)
                .remove(fitting.search().search().heaviest());
    }

    private static BiasCorrection.Result byTwoMoments(Model model, TimeCourses data) {
        return corrected(model, data, Solver.of(Method.EM));
    }

    private static void assertCorrected(Model model, TimeCourses data) {
        assertThat(worstMiss(fit(model, data, Correction.OFF))).isGreaterThan(5);
        // A wide enough interval holds any truth, so its width is held against the scatter of several fits.
        double[] squares = new double[2];
        for (int seed = 1; seed <= REPEATS; seed++) {
            BiasCorrection.Result result = byTwoMoments(model, simulate(model, data, 100 + seed));
            Gaussian peak = result.peak().gaussian();
            double[] truth = result.posterior().modelPosition();
            for (int i = 0; i < squares.length; i++) {
                squares[i] += Math.pow((peak.mean()[i] - truth[i]) / peak.sds()[i], 2);
            }
        }
        var expected = new ChiSquaredDistribution(REPEATS);
        for (double sum : squares) {
            assertThat(sum)
                    .isBetween(
                            expected.inverseCumulativeProbability(1e-3),
                            expected.inverseCumulativeProbability(1 - 1e-3));
        }
    }

    @Test
    @Tag("study")
    void momentsUnderConditionsWithEventsExtrinsicNoiseAndASteadyStart() {
        Model model = Model.parse(
                "start steady\nvary gain ~ lognormal(0, 0.1)\nat 1.5: x = x + 1\n"
                        + SKEWED.replace("normal(x,", "normal(gain*x,"),
                "m.em");
        List<Experiment.Spread> spreads =
                Collections.nCopies(TIMES.length, new Experiment.Spread(1500, new double[][] {{1}}));
        List<Experiment> conditions = Stream.of(new double[] {1, 1, 1, 1}, new double[] {3, 3, 0.8, 0.8})
                .map(doses -> new Experiment(
                        "", "from " + doses[0], TIMES, new double[1][TIMES.length], new double[][] {doses}, spreads))
                .toList();
        TimeCourses data =
                simulate(model, new TimeCourses(Design.MOMENTS, List.of("y"), List.of("dose"), conditions), 3);
        assertCorrected(model, data);
        Run run = fit(model, data, Method.EM, Correction.AUTO, Sampler.NUTS, TaskRunner.threads(2));
        assertThat(run.outcome().check().reason()).contains("two moments");
        assertThat(worstMiss(run)).isLessThan(3.5);
    }

    /** A sample variance has a relative variance of (kurtosis - 1) / n, where a Gaussian likelihood assumes 2 / n. */
    @Test
    void cellsThatAreNotGaussianWidenThePosteriorByTheirKurtosis() {
        Model model = Model.parse(
                "param v = 1 ~ lognormal(0, 3)\nstate z ~ poisson(0.25)\nstate x = sqrt(4*v)*(z - 0.25)\nobserve y ~ normal(x, 0.01)",
                "m.em");
        TimeCourses data = simulate(model, 2000, false);
        double sdOfLogarithm = byTwoMoments(model, data).peak().gaussian().sds()[0];
        double kurtosis = 3 + 1 / 0.25;
        assertThat(sdOfLogarithm).isCloseTo(Math.sqrt((kurtosis - 1) / 8000), withinPercentage(15));
        Estimate plain = fit(model, data, Correction.OFF).estimates().get(0);
        assertThat(plain.sd() / plain.mean()).isLessThan(0.7 * sdOfLogarithm);
    }

    @Test
    void aLinearGaussianModelIsAccurateWithoutSimulation() {
        Model model = Model.parse(SKEWED.replace("exp(x)", "x"), "m.em");
        TimeCourses data = simulate(model, 50, false);
        Run run = fit(model, data, Correction.AUTO);
        assertThat(run.outcome().verdict()).isEqualTo(Verdict.ACCURATE);
        assertThat(run.outcome().check().paths()).isZero();
        assertThat(run.estimates()).isEqualTo(fit(model, data, Correction.OFF).estimates());
    }

    @Test
    void aSmallErrorIsAccurateAlsoWhenACorrectionIsAskedFor() {
        Model model = Model.parse(SKEWED, "m.em").with("s", 0.2);
        TimeCourses data = simulate(model, 20, false);
        assertThat(fit(model, data, Correction.AUTO).outcome().verdict()).isEqualTo(Verdict.ACCURATE);
        Run forced = fit(model, data, Correction.ON);
        assertThat(forced.outcome().verdict()).isEqualTo(Verdict.ACCURATE);
        assertThat(fit(model, data, Method.EM, Correction.ON, Sampler.LAPLACE, TaskRunner.threads(3))
                        .estimates())
                .isEqualTo(forced.estimates());
    }

    @Test
    @Tag("study")
    void aSwitchFittedAcrossBothModesIsCorrected() {
        Model model = Model.parse(
                "param a = 2 ~ lognormal(0, 1)\nparam s = 0.4 ~ lognormal(-1, 1)\nstate x ~ normal(0.1, 0.3)\nd(x) = a*(x - x^3)*dt + s*dW(w)\nobserve y ~ normal(x, 0.1)",
                "m.em");
        Run run = fit(model, simulate(model, 200, false), Correction.AUTO);
        assertThat(run.outcome().verdict()).isEqualTo(Verdict.CORRECTED);
        assertThat(run.outcome().likelihood()).isEqualTo(Method.FSP);
        assertThat(worstMiss(run)).isLessThan(3.5);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theCorrectedDensityHasItsExactGradient(boolean tracked) {
        Model model = Model.parse(SKEWED.replace("s = 1.2", "s = 0.6") + "observe z ~ lognormal(x^2, 0.5)", "m.em");
        TimeCourses data = simulate(model, 15, tracked);
        BiasCorrection.Result result =
                corrected(model, data, Solver.of(Method.EM).withRtol(1e-10));
        Gaussian around = result.peak().gaussian();
        Priors priors = result.posterior().priors();
        Likelihood sloped = new Corrected(
                result.posterior().likelihood(),
                new Displacement(priors, around),
                new double[] {0.1, -0.2},
                new double[][] {{0.3, -0.1}, {0.2, 0.1}},
                0.7,
                3);
        LogDensity density = new Posterior(sloped, priors).newDensity();
        double[] at = around.move(around.mean(), 1, new double[] {2, -3});
        double[] gradient = new double[2];
        density.at(at, gradient);
        for (int i = 0; i < 2; i++) {
            double[] moved = at.clone();
            moved[i] += 1e-5;
            double above = density.at(moved, null);
            moved[i] -= 2e-5;
            assertThat(gradient[i]).isCloseTo((above - density.at(moved, null)) / 2e-5, withinPercentage(0.01));
        }
    }

    /** The model's cells have an sd of 1, and the measured ones of 2. */
    @Test
    void cellsThatScatterMoreThanTheModelsWidenThePosterior() {
        String text =
                "param m = 1 ~ normal(0, 30)\nstate z ~ poisson(25)\nstate x = m + %s*(z - 25)\nobserve y ~ normal(x, 0.01)";
        TimeCourses data = simulate(Model.parse(text.formatted(0.4), "m.em"), 500, false);
        BiasCorrection.Result result = byTwoMoments(Model.parse(text.formatted(0.2), "m.em"), data);
        assertThat(result.posterior().priors().sds(result.peak().gaussian())[0])
                .isCloseTo(2 / Math.sqrt(data.rows()), withinPercentage(10));
    }
}
