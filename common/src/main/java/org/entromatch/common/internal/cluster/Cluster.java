package org.entromatch.common.internal.cluster;

import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Other machines that run tasks. Only bytes pass through it, so a cluster's libraries and entromatch's may live in
 * different class loaders, which share this package alone.
 */
public interface Cluster {
    /** The cluster of this process. A launcher sets it before the command line runs. */
    AtomicReference<@Nullable Cluster> ATTACHED = new AtomicReference<>();

    /** Adds to the messages that workers get with every later task. */
    void publish(byte[] message);

    /**
     * Has workers run the tasks, and passes on each reply as it comes, on the calling thread.
     *
     * @throws ClusterFailure if the cluster gives up
     */
    void run(String name, int[] tasks, BiConsumer<int[], byte[]> replies);

    /** Gives back the machines. */
    void release();

    /** The other end. One serves all the tasks that a process gets, on any number of threads. */
    interface Worker {
        byte[] run(List<Supplier<byte[]>> messages, int[] tasks);
    }
}
