package org.entromatch.inference.internal.sample.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.function.ToDoubleFunction;
import org.entromatch.common.Estimate;
import org.entromatch.common.Progress;
import org.entromatch.common.Sampler;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.Targets;
import org.entromatch.inference.internal.fit.posterior.Estimates;
import org.entromatch.inference.internal.sample.importance.AdaptiveImportance;
import org.entromatch.inference.internal.sample.importance.StudentMixture;
import org.entromatch.inference.internal.sample.transport.Straightened;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each comparison allows four Monte Carlo standard errors, so a right sampler fails one in about 15,000. */
class McmcTest {
    private static final Schedule LONG = new Schedule(4, Schedule.AUTOMATIC, 5000);

    private static Draws sample(Sampler sampler, LogDensity density, Gaussian guess, Schedule schedule, Work work) {
        return switch (sampler) {
            case INDEPENDENCE ->
                Mcmc.independence(
                        proposal(density, guess, work.part(1)),
                        Straightened.untouched(() -> density, guess),
                        new ConvergenceMonitor(x -> x),
                        schedule,
                        work);
            default ->
                Mcmc.run(
                        sampler == Sampler.NUTS ? new Nuts() : new Metropolis(),
                        Straightened.untouched(() -> density, guess),
                        new ConvergenceMonitor(x -> x),
                        schedule,
                        work);
        };
    }

    private static void assertMean(Draws draws, ToDoubleFunction<double[]> quantity, double expected) {
        Estimate estimate = Estimates.of("", 0, draws.of(quantity));
        assertThat(estimate.essBulk()).isGreaterThan(200);
        assertThat(estimate.mean()).isCloseTo(expected, within(4 * estimate.mcse()));
    }

    @ParameterizedTest
    @EnumSource(names = {"NUTS", "METROPOLIS", "INDEPENDENCE"})
    void samplesARidge(Sampler sampler) {
        Gaussian ridge = Targets.ridge(5, 1e-3);
        Draws draws = sample(sampler, Targets.gaussian(ridge), ridge, LONG, Work.serial(1))
                .map(ridge::whiten);
        for (int i : new int[] {0, 2, 4}) {
            assertMean(draws, z -> z[i], 0);
            assertMean(draws, z -> z[i] * z[i], 1);
        }
        assertMean(draws, z -> z[0] * z[1], 0);
    }

    @ParameterizedTest
    @EnumSource(names = {"NUTS", "METROPOLIS"})
    void samplesABanana(Sampler sampler) {
        Draws draws = sample(sampler, Targets.banana(), Gaussian.standard(2), LONG, Work.serial(2));
        assertMean(draws, x -> x[0] * x[0], 1);
        assertMean(draws, x -> x[1], 1);
        assertMean(draws, x -> (x[1] - 1) * (x[1] - 1), 2.25);
    }

    @ParameterizedTest
    @EnumSource(names = {"NUTS", "METROPOLIS", "INDEPENDENCE"})
    void samplesAMildFunnel(Sampler sampler) {
        Draws draws = sample(sampler, Targets.funnel(4, 1), Gaussian.standard(4), LONG, Work.serial(3));
        assertMean(draws, x -> x[0], 0);
        assertMean(draws, x -> x[0] * x[0], 1);
        assertMean(draws, x -> x[1] * x[1], Math.exp(0.5));
    }

    @Test
    void aProposalMendsAPoorGuessAndThenNeedsFewGradients() {
        Gaussian ridge = Targets.ridge(5, 1e-2);
        Gaussian guess = ridge.movedTo(ridge.move(ridge.mean(), 0.5, new double[] {1, -1, 1, 1, 0}));
        assertThat(proposal(Targets.gaussian(ridge), guess, Work.serial(11)).efficiency())
                .isGreaterThan(0.75);
        Draws draws = sample(Sampler.INDEPENDENCE, Targets.gaussian(ridge), guess, LONG, Work.serial(11));
        assertMean(draws, x -> x[0], 1);
        double ess = Diagnostics.bulkEss(draws.column(0));
        assertThat(draws.gradients() / ess).isLessThan(1);
        assertThat(draws.distinctWorth()).isCloseTo(ess, withinPercentage(15));
    }

    @Test
    void proposalsThatMissATailShowIt() {
        Gaussian round = Gaussian.standard(2);
        Draws draws = Mcmc.independence(
                new Proposal(StudentMixture.of(round).density(), round, 0.9),
                Straightened.untouched(Targets::banana, round),
                new ConvergenceMonitor(x -> x),
                LONG,
                Work.serial(2));
        assertThat(Convergence.of(draws).mixed()).isFalse();
    }

    @Test
    void proposalsAreOfNoUseOnASteepFunnel() {
        assertThat(proposal(Targets.funnel(6, 3), Gaussian.standard(6), Work.serial(12))
                        .efficiency())
                .isLessThan(0.2);
    }

    @Test
    void aSteepFunnelShowsDivergences() {
        var schedule = new Schedule(4, 300, 2000);
        Draws draws = sample(Sampler.NUTS, Targets.funnel(3, 3), Gaussian.standard(3), schedule, Work.serial(4));
        assertThat(draws.divergences()).isPositive();
        assertThat(draws.warmup()).isEqualTo(300);
    }

    @Test
    void failedSolvesAreDivergencesAndBiasNothing() {
        LogDensity half = Targets.restricted(Targets.gaussian(Gaussian.standard(1)), x -> x[0] > 0);
        Draws draws = sample(Sampler.NUTS, half, Targets.ball(1, 0.5), LONG, Work.serial(5));
        assertThat(draws.divergences()).isPositive();
        assertMean(draws, x -> x[0], Math.sqrt(2 / Math.PI));
    }

    @Test
    void aGoodMetricCostsFewGradientsAndAPoorOneIsMended() {
        Gaussian ridge = Targets.ridge(8, 1e-2);
        LogDensity density = Targets.gaussian(ridge);
        Draws informed = sample(Sampler.NUTS, density, ridge, Schedule.DEFAULT, Work.serial(6));
        assertThat(Convergence.of(informed).mixed()).isTrue();
        assertThat(informed.gradients() / Convergence.of(informed).ess()).isLessThan(15);

        Draws blind = sample(Sampler.NUTS, density, Targets.ball(0.05, ridge.mean()), Schedule.DEFAULT, Work.serial(6));
        assertThat(Convergence.of(blind).mixed()).isTrue();
        assertThat(blind.warmup()).isGreaterThan(informed.warmup());
        assertThat(blind.metric()[0][7]).isCloseTo(ridge.covariance()[0][7], withinPercentage(20));
    }

    @Test
    void chainsInSeparateModesStopUnconverged() {
        LogDensity density = Targets.mixture(new double[] {1, 1}, Targets.ball(0.01, -1), Targets.ball(0.01, 1));
        var schedule = new Schedule(8, Schedule.AUTOMATIC, Schedule.AUTOMATIC);
        Draws draws = sample(Sampler.METROPOLIS, density, Targets.ball(1e-3, 0), schedule, Work.serial(7));
        assertThat(Convergence.of(draws).rhat()).isGreaterThan(1.1);
        assertThat(draws.perChain()).isLessThanOrEqualTo(Schedule.MAX_DRAWS);
    }

    @Test
    void chainsThatNeverMoveAreAFailure() {
        LogDensity point = Targets.restricted(Targets.banana(), x -> x[0] == 0);
        Draws draws = sample(Sampler.METROPOLIS, point, Gaussian.standard(2), new Schedule(2, 0, 500), Work.serial(8));
        Convergence convergence = Convergence.of(draws);
        assertThat(convergence.stuckChains()).isEqualTo(2);
        assertThat(convergence.ess()).isNaN();
        assertThat(convergence.mixed()).isFalse();
    }

    @Test
    void threadsChangeNothing() {
        var threaded = new Work(9, TaskRunner.threads(3), Progress.SILENT);
        Draws one = sample(Sampler.NUTS, Targets.banana(), Gaussian.standard(2), Schedule.DEFAULT, Work.serial(9));
        Draws three = sample(Sampler.NUTS, Targets.banana(), Gaussian.standard(2), Schedule.DEFAULT, threaded);
        assertThat(three.column(1)).isDeepEqualTo(one.column(1));
    }

    private static Proposal proposal(LogDensity density, Gaussian guess, Work work) {
        var trial = new AdaptiveImportance(StudentMixture.of(guess), work);
        while (trial.rounds() < 6) {
            trial.round(() -> density, Schedule.DEFAULT);
        }
        return new Proposal(
                trial.proposal().density(),
                trial.moments(),
                trial.draws().worth() / trial.draws().size());
    }
}
