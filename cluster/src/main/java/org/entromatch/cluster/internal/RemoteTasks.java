package org.entromatch.cluster.internal;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.broadcast.Broadcast;
import org.entromatch.common.internal.cluster.Cluster;
import org.jspecify.annotations.Nullable;
import scala.collection.Iterator;
import scala.runtime.AbstractFunction1;

/** What an executor does with a partition. Its worker outlives the task, and with it the compiled model. */
final class RemoteTasks extends AbstractFunction1<Iterator<int[]>, byte[]> implements Serializable {
    private static final long serialVersionUID = 1L;

    private static Cluster.@Nullable Worker worker;

    private final ArrayList<Broadcast<byte[]>> messages;

    RemoteTasks(List<Broadcast<byte[]>> messages) {
        this.messages = new ArrayList<>(messages);
    }

    @Override
    public byte[] apply(Iterator<int[]> partition) {
        int[] tasks = partition.next();
        List<Supplier<byte[]>> readers = messages.stream()
                .<Supplier<byte[]>>map(message -> () -> read(message))
                .toList();
        try {
            return Isolation.call(() -> worker().run(readers, tasks));
        } catch (RuntimeException failure) {
            // It may have stopped halfway through a chain's step, so Spark's next attempt gets a new one.
            discardWorker();
            throw failure;
        }
    }

    private static byte[] read(Broadcast<byte[]> message) {
        try {
            return Isolation.outside(message::value);
        } catch (Exception failure) {
            throw new IllegalStateException("the driver's message did not arrive: " + failure, failure);
        }
    }

    private static synchronized Cluster.Worker worker() throws ReflectiveOperationException {
        Cluster.Worker present = worker;
        if (present == null) {
            present = (Cluster.Worker) Isolation.load("org.entromatch.inference.internal.store.job.ResumableJob")
                    .getMethod("newWorker")
                    .invoke(null);
            worker = present;
        }
        return present;
    }

    private static synchronized void discardWorker() {
        worker = null;
    }
}
