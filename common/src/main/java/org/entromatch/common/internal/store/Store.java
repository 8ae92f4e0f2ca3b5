package org.entromatch.common.internal.store;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.cluster.Cluster;
import org.jspecify.annotations.Nullable;

/**
 * One part of a computation's place in a {@link Journal}. The computation must be deterministic. Resuming it is then
 * just running it again: whatever it finds here it need not compute.
 *
 * <p>A key must stand for the same work under all settings that a resumed run may change. Rounds of tasks ({@link #each}
 * and {@link #spread}) may go to a cluster, and so must be begun in a fixed order, by one thread. Those inside
 * {@link #once} and {@link #each} stay where they are, and are free of that rule.
 */
public final class Store {
    /** Keeps nothing. */
    public static final Store NONE = new Store(null, "", Placement.HERE);

    private final @Nullable Journal journal;
    private final String key;
    private final Placement placement;

    Store(@Nullable Journal journal, String key, Placement placement) {
        this.journal = journal;
        this.key = key;
        this.placement = placement;
    }

    /** All its keys begin with a slash. */
    public static Store of(Journal journal) {
        return new Store(journal, "", Placement.HERE);
    }

    /** With tasks on a cluster, whose {@link Follower}s begin the same computation from the job's description. */
    public static Store of(Journal journal, Cluster cluster, Supplier<byte[]> job) {
        return new Store(journal, "", new Leader(journal, cluster, job));
    }

    public Store in(Object name) {
        return journal == null ? this : new Store(journal, key + '/' + name, placement);
    }

    public boolean keepsNothing() {
        return journal == null;
    }

    /** Whether a round's tasks save their work only as they end, so that long ones should be cut up. */
    public boolean isRemote() {
        return placement != Placement.HERE;
    }

    /** The saved result, which is plain data; or else the task's. What the task saves on its way is then dropped. */
    public <T> T once(Class<T> type, Function<Store, T> task) {
        if (journal == null) {
            return task.apply(this);
        }
        Optional<T> saved = journal.get(key, type);
        if (saved.isPresent()) {
            return saved.get();
        }
        T result = task.apply(new Store(journal, key, Placement.HERE).in("part"));
        journal.put(key, result);
        return result;
    }

    /**
     * Independent tasks, each as by {@link #once}.
     *
     * @param finished hears of every task, also of those that were saved or ran elsewhere
     */
    public <T> List<T> each(
            int count, Class<T> type, TaskRunner runner, BiFunction<Integer, Store, T> task, IntConsumer finished) {
        IntFunction<T> saving = index -> {
            T result = in(index).once(type, own -> task.apply(index, own));
            finished.accept(index);
            return result;
        };
        return placement.run(
                new Placement.Round<>(key, count, saving, index -> in(index).isSaved(), runner));
    }

    public <T> List<T> each(int count, Class<T> type, TaskRunner runner, BiFunction<Integer, Store, T> task) {
        return each(count, type, runner, task, index -> {});
    }

    /** Independent tasks that go on from earlier ones. Each must save its work on tapes under {@code in(index)}. */
    public <T> List<T> spread(int count, TaskRunner runner, IntFunction<T> task) {
        return placement.run(new Placement.Round<>(key, count, task, index -> false, runner));
    }

    public Tape tape() {
        return new Tape(journal, key);
    }

    public Checkpoint checkpoint() {
        return new Checkpoint(journal, key);
    }

    /** Starts it. Only one may run at a time. */
    public Stopwatch stopwatch() {
        var stopwatch = new Stopwatch(journal, key);
        if (journal != null) {
            journal.follow(stopwatch);
        }
        return stopwatch;
    }

    private boolean isSaved() {
        return journal != null && journal.read(key, 0) != null;
    }
}
