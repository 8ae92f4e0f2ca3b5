package org.entromatch.common.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The caller works through the tasks, joined by as many further threads as are idle. */
final class ThreadRunner implements TaskRunner {
    private static final long STACK_BYTES = 16L << 20;
    private static final ExecutorService POOL = Executors.newCachedThreadPool(work -> {
        Thread thread = new Thread(null, work, "entromatch-worker", STACK_BYTES);
        thread.setDaemon(true);
        return thread;
    });

    private final Semaphore idle;

    ThreadRunner(int threads) {
        idle = new Semaphore(threads - 1);
    }

    @Override
    public <T> List<T> map(int count, IntFunction<T> task) {
        var results = new AtomicReferenceArray<T>(count);
        var failures = new ConcurrentSkipListMap<Integer, Throwable>();
        var next = new AtomicInteger();
        Runnable work = () -> {
            while (failures.isEmpty()) {
                int index = next.getAndIncrement();
                if (index >= count) {
                    return;
                }
                try {
                    TaskRunner.stopIfInterrupted();
                    results.set(index, task.apply(index));
                } catch (RuntimeException | Error failure) {
                    failures.put(index, failure);
                }
            }
        };
        List<CompletableFuture<Void>> helpers = new ArrayList<>();
        while (helpers.size() < count - 1 && idle.tryAcquire()) {
            helpers.add(CompletableFuture.runAsync(work, POOL).whenComplete((done, failure) -> idle.release()));
        }
        work.run();
        helpers.forEach(CompletableFuture::join);
        if (!failures.isEmpty()) {
            Throwable first = failures.firstEntry().getValue();
            if (first instanceof Error error) {
                throw error;
            }
            throw (RuntimeException) first;
        }
        return IntStream.range(0, count).mapToObj(results::get).toList();
    }
}
