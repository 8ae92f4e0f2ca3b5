package org.entromatch.cluster.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.apache.spark.SimpleFutureAction;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.entromatch.common.internal.cluster.Cluster;
import org.entromatch.common.internal.cluster.ClusterFailure;
import org.jspecify.annotations.Nullable;
import scala.collection.immutable.Range;
import scala.runtime.BoxedUnit;

/** A round of tasks is one Spark job. Spark starts with the first, so a refused or finished run claims no machine. */
final class SparkCluster implements Cluster {
    /** Beyond this many, tasks share partitions. */
    private static final int MAX_PARTITIONS = 10_000;

    private record Reply(int partition, byte[] bytes) {}

    private final List<Broadcast<byte[]>> messages = new ArrayList<>();
    private @Nullable JavaSparkContext context;

    @Override
    public void publish(byte[] message) {
        messages.add(spark(() -> context().broadcast(message)));
    }

    @Override
    public void run(String name, int[] tasks, BiConsumer<int[], byte[]> replies) {
        int count = Math.min(MAX_PARTITIONS, tasks.length);
        List<int[]> partitions = IntStream.range(0, count)
                .mapToObj(i -> Arrays.copyOfRange(
                        tasks, (int) ((long) tasks.length * i / count), (int) ((long) tasks.length * (i + 1) / count)))
                .toList();
        // Spark's scheduler calls the handler, and must not wait for the disk.
        BlockingQueue<Reply> arrived = new LinkedBlockingQueue<>();
        SimpleFutureAction<BoxedUnit> job = spark(() -> submit(name, partitions, arrived));
        for (int i = 0; i < count; i++) {
            Reply reply = spark(() -> next(arrived, job));
            replies.accept(partitions.get(reply.partition), reply.bytes);
        }
    }

    private SimpleFutureAction<BoxedUnit> submit(String name, List<int[]> partitions, BlockingQueue<Reply> arrived) {
        context().setJobDescription(name);
        return context()
                .sc()
                .submitJob(
                        context().parallelize(partitions, partitions.size()).rdd(),
                        new RemoteTasks(messages),
                        new Range.Exclusive(0, partitions.size(), 1),
                        (partition, bytes) -> {
                            arrived.add(new Reply((Integer) partition, bytes));
                            return BoxedUnit.UNIT;
                        },
                        () -> BoxedUnit.UNIT);
    }

    /** A failed job's replies are all passed on before its failure is. */
    private static Reply next(BlockingQueue<Reply> arrived, SimpleFutureAction<BoxedUnit> job) throws Exception {
        while (true) {
            boolean ended = job.isCompleted();
            Reply reply = arrived.poll(100, TimeUnit.MILLISECONDS);
            if (reply != null) {
                return reply;
            }
            if (ended) {
                job.get();
                throw new IllegalStateException("a job ended without all its replies");
            }
        }
    }

    @Override
    public void release() {
        JavaSparkContext running = context;
        context = null;
        if (running != null) {
            spark(() -> {
                // Tasks that a failure left under way would each be reported with a stack trace.
                running.setLogLevel("OFF");
                running.stop();
                return running;
            });
        }
    }

    private JavaSparkContext context() {
        JavaSparkContext running = context;
        if (running == null) {
            // The limit on results counts a whole job's, though each is saved and let go as it comes.
            running = new JavaSparkContext(new SparkConf()
                    .setIfMissing("spark.log.level", "WARN")
                    .setIfMissing("spark.driver.maxResultSize", "0"));
            context = running;
        }
        return running;
    }

    private static <T> T spark(Callable<T> action) {
        try {
            return Isolation.outside(action);
        } catch (Exception failure) {
            String cause =
                    String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
            throw new ClusterFailure("Spark gave up: " + cause, failure);
        }
    }
}
