package org.entromatch.common.internal.store;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.entromatch.common.InputException;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.cluster.Cluster;
import org.jspecify.annotations.Nullable;

/**
 * A worker's copy of the {@link Leader}'s computation. It runs on a thread of its own, replays the leader's journal, and
 * waits at the leader's present round, whose tasks it can then be asked for. No code or object has to travel.
 */
public final class Follower implements Cluster.Worker {
    private static final long STACK_BYTES = 16L << 20;

    /** A task may change what it shares with later rounds, so none runs twice. */
    private record Offer<T>(int number, Placement.Round<T> round, Map<Integer, FutureTask<T>> begun) {
        T result(int index) {
            FutureTask<T> task = begun.computeIfAbsent(
                    index, key -> new FutureTask<>(() -> round.task().apply(index)));
            task.run();
            try {
                return task.get();
            } catch (ExecutionException failure) {
                if (failure.getCause() instanceof Error error) {
                    throw error;
                }
                throw failure.getCause() instanceof RuntimeException own ? own : new IllegalStateException(failure);
            } catch (InterruptedException stopped) {
                throw interruption(stopped);
            }
        }
    }

    private final Journal journal = Journal.inMemory();
    private final BiConsumer<byte[], Store> computation;
    private int messagesRead;
    private int wanted = -1;
    private @Nullable Offer<?> offer;
    private @Nullable Throwable end;

    /** The computation gets the leader's first message, which describes it. */
    public Follower(BiConsumer<byte[], Store> computation) {
        this.computation = computation;
    }

    @Override
    public byte[] run(List<Supplier<byte[]>> messages, int[] tasks) {
        List<Change> changes = new ArrayList<>();
        Offer<?> present = catchUp(messages);
        for (int i = 0; present != null && i < tasks.length; i++) {
            try {
                present.result(tasks[i]);
            } catch (InputException | NumericalException own) {
                // The leader meets the same failure when it replays the task, and reports it as a local run would.
            }
            changes.addAll(journal.unshared(present.round.keyOf(tasks[i])));
        }
        return Packer.pack(changes);
    }

    /** Null for a straggler from a round that the leader has left. */
    private synchronized @Nullable Offer<?> catchUp(List<Supplier<byte[]>> messages) {
        if (messagesRead == 0) {
            start(messages.get(0).get());
            messagesRead = 1;
        }
        for (; messagesRead < messages.size(); messagesRead++) {
            var message = new Unpacker(messages.get(messagesRead).get());
            int number = message.get(Integer.class);
            Arrays.stream(message.get(Change[].class)).forEach(journal::learn);
            wanted = number;
        }
        notifyAll();
        while (end == null && (offer == null || offer.number < wanted)) {
            pause();
        }
        if (end != null) {
            throw new IllegalStateException(end instanceof InputException ? end.getMessage() : end.toString(), end);
        }
        return messagesRead == messages.size() ? offer : null;
    }

    private void start(byte[] job) {
        Placement waiting = new Placement() {
            private int rounds;

            @Override
            public <T> List<T> run(Round<T> round) {
                var next = new Offer<>(rounds++, round, new ConcurrentHashMap<>());
                holdOpen(next);
                return TaskRunner.SERIAL.map(round.count(), next::result);
            }
        };
        Runnable work = () -> {
            try {
                computation.accept(job, new Store(journal, "", waiting));
                ended(new IllegalStateException("the computation ended early"));
            } catch (RuntimeException | Error failure) {
                ended(failure);
            }
        };
        var thread = new Thread(null, work, "entromatch-follower", STACK_BYTES);
        thread.setDaemon(true);
        thread.start();
    }

    private synchronized void holdOpen(Offer<?> next) {
        offer = next;
        notifyAll();
        while (wanted <= next.number) {
            pause();
        }
    }

    private synchronized void ended(Throwable cause) {
        end = cause;
        notifyAll();
    }

    @SuppressWarnings("WaitNotInLoop") // The callers loop.
    private synchronized void pause() {
        try {
            wait();
        } catch (InterruptedException stopped) {
            throw interruption(stopped);
        }
    }

    private static IllegalStateException interruption(InterruptedException cause) {
        Thread.currentThread().interrupt();
        return new IllegalStateException("the task was stopped", cause);
    }
}
