package org.entromatch.common.internal;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Runs independent tasks. Results come in the order of the tasks, however they were scheduled. */
public interface TaskRunner {
    TaskRunner SERIAL = new TaskRunner() {
        @Override
        public <T> List<T> map(int count, IntFunction<T> task) {
            return IntStream.range(0, count).mapToObj(task).toList();
        }
    };

    /** Runs tasks 0 to {@code count - 1}. If some fail, throws the failure of the first of those. */
    <T> List<T> map(int count, IntFunction<T> task);

    /** Long work that has no tasks calls this often, so that it can be stopped. */
    default void poll() {
        stopIfInterrupted();
    }

    /** A runner that keeps at most this many threads busy, also when tasks call it in their turn. */
    static TaskRunner threads(int threads) {
        return Counts.checked("threads", threads, 1, Counts.MAX_THREADS) == 1 ? SERIAL : new ThreadRunner(threads);
    }

    static TaskRunner allCores() {
        return threads(Runtime.getRuntime().availableProcessors());
    }

    /** Long work calls this often, so that interrupting its thread ends it. */
    static void stopIfInterrupted() {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("the work was interrupted");
        }
    }
}
