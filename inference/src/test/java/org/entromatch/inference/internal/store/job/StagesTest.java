package org.entromatch.inference.internal.store.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.entromatch.common.Progress;
import org.entromatch.common.Sampler;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Seeds;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.Vectors;
import org.entromatch.common.internal.store.Journal;
import org.entromatch.common.internal.store.Packer;
import org.entromatch.common.internal.store.Store;
import org.entromatch.common.internal.store.Unpacker;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.Reference;
import org.entromatch.inference.internal.density.Student;
import org.entromatch.inference.internal.density.Targets;
import org.entromatch.inference.internal.sample.mcmc.ConvergenceMonitor;
import org.entromatch.inference.internal.sample.mcmc.Draws;
import org.entromatch.inference.internal.sample.mcmc.Mcmc;
import org.entromatch.inference.internal.sample.mcmc.Metropolis;
import org.entromatch.inference.internal.sample.mcmc.Nuts;
import org.entromatch.inference.internal.sample.mcmc.Schedule;
import org.entromatch.inference.internal.sample.mcmc.Smc;
import org.entromatch.inference.internal.sample.transport.Straightened;
import org.entromatch.inference.internal.search.LocalSearch;
import org.entromatch.inference.internal.search.Multistart;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Stops each long stage of a fit at random evaluations, each of which takes a tenth of a second on the journal's clock.
 */
class StagesTest {
    private static final long EVALUATION_NANOS = 100_000_000;

    /** Two seconds, a step under way, and the starting points of the chains. */
    private static final int MAX_LOST = 120;

    private static final class Stopped extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    private final AtomicLong evaluations = new AtomicLong();
    private long stopAt = Long.MAX_VALUE;

    @TempDir
    Path folder;

    private Supplier<LogDensity> watched(LogDensity density) {
        return () -> new LogDensity() {
            @Override
            public int dimension() {
                return density.dimension();
            }

            @Override
            public double at(double[] position, double @Nullable [] gradientOut) {
                if (evaluations.incrementAndGet() == stopAt) {
                    throw new Stopped();
                }
                return density.at(position, gradientOut);
            }
        };
    }

    private byte[] attempt(Function<Work, Object> stage) {
        try (Journal journal = Journal.open(folder.resolve("state"), () -> evaluations.get() * EVALUATION_NANOS)) {
            return Packer.pack(stage.apply(new Work(1, TaskRunner.SERIAL, Progress.SILENT, Store.of(journal))));
        }
    }

    private void losesLittle(Function<Work, Object> stage) {
        byte[] unbroken = Packer.pack(stage.apply(Work.serial(1)));
        long needed = evaluations.getAndSet(0);
        int stops = 8;
        assertThat(needed).isGreaterThan(2L * stops * MAX_LOST);
        RandomGenerator random = Seeds.stream(2, 0);
        for (int stop = 0; stop < stops; stop++) {
            stopAt = evaluations.get() + random.nextLong(needed / stops / 2, needed / stops);
            assertThatThrownBy(() -> attempt(stage)).isInstanceOf(Stopped.class);
        }
        assertThat(attempt(stage)).isEqualTo(unbroken);
        assertThat(evaluations.get()).isLessThan(needed + stops * MAX_LOST);
    }

    @Test
    void theSearch() {
        losesLittle(work -> Multistart.of(LocalSearch.NELDER_MEAD, 2)
                .search(watched(Targets.rosenbrock(6)), null, random -> Vectors.standardNormal(6, random), work)
                .climbs());
    }

    @ParameterizedTest
    @EnumSource(
            value = Sampler.class,
            names = {"NUTS", "METROPOLIS"})
    void warmUpAndSampling(Sampler sampler) {
        losesLittle(work -> chains(sampler, Targets.banana(), new Schedule(2, Schedule.AUTOMATIC, 300), work));
    }

    @Test
    void tempering() {
        Reference wide = new Student(Targets.ball(5, 0, 0));
        losesLittle(work -> new Smc(watched(Targets.banana()), wide, wide).run(2, 100, work));
    }

    /** The funnel diverges, so the two lengths tune again at different draws, and must not share what follows. */
    @Test
    void moreDrawsEqualALongerRunEvenAfterRetuning() {
        LogDensity funnel = Targets.funnel(3, 3);
        Function<Integer, Function<Work, Object>> run =
                draws -> work -> chains(Sampler.NUTS, funnel, new Schedule(4, Schedule.AUTOMATIC, draws), work);
        Draws shorter = new Unpacker(attempt(run.apply(200))).get(Draws.class);
        Draws longer = (Draws) run.apply(400).apply(Work.serial(1));
        assertThat(longer.warmup() - shorter.warmup())
                .as("draws that were given up")
                .isIn(50, 200);
        assertThat(attempt(run.apply(400))).isEqualTo(Packer.pack(longer));
    }

    private Draws chains(Sampler sampler, LogDensity density, Schedule schedule, Work work) {
        var target = Straightened.untouched(watched(density), Gaussian.standard(density.dimension()));
        return Mcmc.run(
                sampler == Sampler.NUTS ? new Nuts() : new Metropolis(),
                target,
                new ConvergenceMonitor(x -> x),
                schedule,
                work);
    }
}
