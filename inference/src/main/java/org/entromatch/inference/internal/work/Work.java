package org.entromatch.inference.internal.work;

import java.util.concurrent.atomic.AtomicLong;
import java.util.random.RandomGenerator;
import org.entromatch.common.internal.Seeds;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.store.Store;

/** What a seeded, parallel computation needs besides its inputs. Only the seed bears on its result. */
public record Work(long seed, TaskRunner runner, Progress progress, Store store) {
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

    public RandomGenerator random(long index) {
        return Seeds.stream(seed, index);
    }

    /** Announces a stage, and returns what to call after each further unit of it. */
    public Runnable stage(String name, long alreadyDone, long total) {
        var done = new AtomicLong(alreadyDone);
        progress.report(name, alreadyDone, total);
        return () -> progress.report(name, done.incrementAndGet(), total);
    }
}
