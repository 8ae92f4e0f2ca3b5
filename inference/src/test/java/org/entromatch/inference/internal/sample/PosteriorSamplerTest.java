package org.entromatch.inference.internal.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.entromatch.common.Estimate;
import org.entromatch.common.Progress;
import org.entromatch.common.Sampler;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.store.Journal;
import org.entromatch.common.internal.store.Packer;
import org.entromatch.common.internal.store.Store;
import org.entromatch.common.internal.work.Work;
import org.entromatch.forward.Model;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.Targets;
import org.entromatch.inference.internal.density.prior.Priors;
import org.entromatch.inference.internal.fit.posterior.Estimates;
import org.entromatch.inference.internal.sample.mcmc.ConvergenceMonitor;
import org.entromatch.inference.internal.sample.mcmc.Draws;
import org.entromatch.inference.internal.sample.mcmc.Schedule;
import org.entromatch.inference.internal.search.LocalSearch;
import org.entromatch.inference.internal.search.Optimum;
import org.entromatch.inference.internal.search.Search;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every sampler in the list must do. */
class PosteriorSamplerTest {
    private static final Gaussian TRUTH =
            Gaussian.of(new double[] {0.3, -0.2}, new double[][] {{0.04, 0.015}, {0.015, 0.01}});
    private static final Priors PRIORS =
            Priors.of(Model.parse("param a ~ normal(0, 1)\nparam b ~ normal(0, 1)\nstate x = a + b", "m.em")
                    .network()
                    .estimated());

    @TempDir
    Path folder;

    static Stream<PosteriorSampler> samplers() {
        return PosteriorSamplers.ALL.stream().filter(sampler -> sampler.name() != Sampler.NONE);
    }

    /** A sampler that declares no need of a gradient gets none. */
    private static SamplingTask task(LogDensity density, boolean hasGradient, int draws) {
        Optimum peak = LocalSearch.LBFGS.summit(density, LocalSearch.LBFGS.refine(density, new double[2]));
        LogDensity offered = LogDensity.of(
                2,
                (position, gradient) -> {
                    assertThat(hasGradient || gradient == null).isTrue();
                    return density.at(position, gradient);
                },
                factor -> {});
        return new SamplingTask(
                () -> offered,
                hasGradient,
                peak.gaussian(),
                PRIORS,
                new Search(List.of(peak.top()), List.of(peak)),
                new Schedule(4, Schedule.AUTOMATIC, draws),
                Solver.DEFAULT_RTOL,
                new ConvergenceMonitor(x -> x));
    }

    @Test
    void everyNameHasOneSampler() {
        assertThat(PosteriorSamplers.ALL)
                .extracting(PosteriorSampler::name)
                .containsExactlyInAnyOrder(Sampler.values());
    }

    @ParameterizedTest
    @MethodSource("samplers")
    void recoversAGaussian(PosteriorSampler sampler) {
        SamplingTask task = task(Targets.gaussian(TRUTH), sampler.needsGradient(), 2000);
        Sampled sampled = sampler.sample(task, Work.serial(1));
        List<String> warnings = new ArrayList<>();
        assertThat(PosteriorSamplers.named(sampled.sampler()).converged(task, sampled.draws(), warnings::add))
                .isTrue();
        assertThat(warnings).isEmpty();
        Draws whitened = sampled.draws().map(TRUTH::whiten);
        List<ToDoubleFunction<double[]>> zeroOnAverage =
                List.of(z -> z[0], z -> z[1], z -> z[0] * z[0] - 1, z -> z[1] * z[1] - 1, z -> z[0] * z[1]);
        for (ToDoubleFunction<double[]> quantity : zeroOnAverage) {
            Estimate estimate = Estimates.of("", 0, whitened.of(quantity));
            assertThat(estimate.mean()).isCloseTo(0, within(4 * estimate.mcse()));
        }
    }

    @ParameterizedTest
    @MethodSource("samplers")
    void resumesToTheSameBytesOnAnyThreads(PosteriorSampler sampler) throws IOException {
        SamplingTask task = task(Targets.gaussian(TRUTH), sampler.needsGradient(), 200);
        byte[] unbroken = Packer.pack(sampler.sample(task, Work.serial(2)));
        Path file = folder.resolve("state");
        // Every look at this clock takes a while, so that unfinished work is saved often.
        var clock = new AtomicLong();
        for (double kept : new double[] {0.7, 0.3, 0}) {
            try (Journal journal = Journal.open(file, () -> clock.addAndGet(90_000_000))) {
                journal.put("begun", true);
                assertThat(Packer.pack(sampler.sample(
                                task, new Work(2, TaskRunner.threads(2), Progress.SILENT, Store.of(journal)))))
                        .isEqualTo(unbroken);
            }
            byte[] bytes = Files.readAllBytes(file);
            Files.write(file, Arrays.copyOf(bytes, (int) (bytes.length * kept)));
        }
    }

    @Test
    void laplaceKnowsWhenItIsPoor() {
        SamplingTask task = task(Targets.banana(), false, 1000);
        List<String> warnings = new ArrayList<>();
        new LaplaceSampler()
                .converged(
                        task, new LaplaceSampler().sample(task, Work.serial(10)).draws(), warnings::add);
        assertThat(warnings).singleElement().asString().contains("far from Gaussian");
    }
}
