package org.entromatch.common.internal.store;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.entromatch.common.internal.cluster.Cluster;

/** Hands each round to a cluster, saves the replies as they come, and replays the tasks from them. */
final class Leader implements Placement {
    private final Journal journal;
    private final Cluster cluster;
    private final Supplier<byte[]> job;
    private boolean introduced;
    private int rounds;

    Leader(Journal journal, Cluster cluster, Supplier<byte[]> job) {
        this.journal = journal;
        this.cluster = cluster;
        this.job = job;
    }

    @Override
    public <T> List<T> run(Round<T> round) {
        int number = rounds++;
        Map<Integer, T> results = new TreeMap<>();
        IntConsumer replay = index -> results.put(index, round.task().apply(index));
        IntStream.range(0, round.count()).filter(round.isSaved()).forEach(replay);
        int[] open = IntStream.range(0, round.count())
                .filter(index -> !results.containsKey(index))
                .toArray();
        if (open.length > 0) {
            if (!introduced) {
                cluster.publish(job.get());
                introduced = true;
            }
            cluster.publish(Packer.pack(number, journal.share()));
            cluster.run(round.key(), open, (tasks, reply) -> {
                for (Change change : new Unpacker(reply).get(Change[].class)) {
                    journal.write(change);
                }
                Arrays.stream(tasks).forEach(replay);
            });
        }
        return List.copyOf(results.values());
    }
}
