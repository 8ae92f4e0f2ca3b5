package org.entromatch.common.internal.work;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.entromatch.common.Progress;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Seeds;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.Tasks;
import org.entromatch.common.internal.store.Checkpoint;
import org.entromatch.common.internal.store.Stopwatch;
import org.entromatch.common.internal.store.Store;
import org.entromatch.common.internal.store.Unpacker;

/**
 * The driver of a seeded, parallel computation: it runs the tasks, saves their state and goes on from what was saved,
 * so that the numerical code need not. Only the seed bears on the result. The rules for names and rounds are those of
 * {@link Store}.
 */
public record Work(long seed, TaskRunner runner, Progress progress, Store store) implements Tasks {
    /** Saving nothing. */
    public Work(long seed, TaskRunner runner, Progress progress) {
        this(seed, runner, progress, Store.NONE);
    }

    /** On one thread and in silence. */
    public static Work serial(long seed) {
        return new Work(seed, TaskRunner.SERIAL, Progress.SILENT);
    }

    /** The same with an independent seed and its own place in the store, for one part of the computation. */
    public Work part(long index) {
        return new Work(Seeds.derive(seed, index), runner, progress, store.in(index));
    }

    public Work seeded(long other) {
        return new Work(other, runner, progress, store);
    }

    public RandomGenerator random(long index) {
        return Seeds.stream(seed, index);
    }

    /** Announces a stage, and returns what to call after each further unit of it. */
    public Runnable stage(String name, long alreadyDone, long total) {
        var done = new AtomicLong(alreadyDone);
        progress.report(name, alreadyDone, total);
        return () -> progress.report(name, done.incrementAndGet(), total);
    }

    /** The same seed, with a place of its own in the store. */
    public Work in(Object name) {
        return within(store.in(name));
    }

    /** A task whose result is plain data. */
    public <T> T once(Class<T> type, Function<Work, T> task) {
        return store.once(type, own -> task.apply(within(own)));
    }

    /**
     * Independent tasks, each as by {@link #once}.
     *
     * @param finished hears of every task, also of those that were saved or ran elsewhere
     */
    public <T> List<T> each(int count, Class<T> type, BiFunction<Integer, Work, T> task, IntConsumer finished) {
        return store.each(count, type, runner, (index, own) -> task.apply(index, within(own)), finished);
    }

    @Override
    public <T> List<T> each(String round, int count, Class<T> type, TaskRunner on, IntFunction<T> task) {
        return store.in(round).each(count, type, on, (index, own) -> task.apply(index));
    }

    /**
     * Independent tasks that go on from earlier ones. Each keeps its steps in a {@link #history} under
     * {@code in(index)}.
     */
    public <T> List<T> spread(int count, IntFunction<T> task) {
        return store.spread(count, runner, task);
    }

    /** Whether tasks report only as they end, so that long ones should be cut up. */
    public boolean isRemote() {
        return store.isRemote();
    }

    /**
     * Steps a computation to its end, from the latest saved state of its parts.
     *
     * @param step takes one step, unless none is left; and says whether it did
     */
    public void drive(BooleanSupplier step, Resumable<?>... parts) {
        Checkpoint checkpoint = store.checkpoint();
        checkpoint.saved().ifPresent(saved -> Arrays.stream(parts).forEach(part -> restore(part, saved)));
        while (step.getAsBoolean()) {
            if (checkpoint.isDue()) {
                checkpoint.save(Arrays.stream(parts).map(Resumable::state).toArray());
            }
        }
    }

    private static <S> void restore(Resumable<S> part, Unpacker saved) {
        part.restore(saved.get(part.stateType()));
    }

    public History history() {
        return new History(store.tape());
    }

    /**
     * Runs an algorithm that depends on nothing but its evaluations of a density. They are saved in place of its state.
     */
    public <T> T evaluating(Supplier<LogDensity> target, Function<Supplier<LogDensity>, T> algorithm) {
        return JournaledDensity.during(target, store, algorithm);
    }

    /** One thread's density for such an algorithm, inside a task whose result is saved anyway. */
    public LogDensity density(Supplier<LogDensity> target) {
        return new JournaledDensity(target, store).get();
    }

    /** Runs a stage, and passes on the seconds that it has taken over all attempts. */
    public <T> T timed(Supplier<T> stage, DoubleConsumer seconds) {
        Stopwatch stopwatch = store.stopwatch();
        T result = stage.get();
        seconds.accept(stopwatch.stop());
        return result;
    }

    private Work within(Store place) {
        return new Work(seed, runner, progress, place);
    }
}
