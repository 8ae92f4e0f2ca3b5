package org.entromatch.inference.internal.store.job;

import java.util.List;
import java.util.Locale;
import org.entromatch.common.InputException;
import org.entromatch.common.Progress;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.cluster.Cluster;
import org.entromatch.common.internal.store.Follower;
import org.entromatch.common.internal.store.Packer;
import org.entromatch.common.internal.store.Unpacker;
import org.entromatch.common.internal.work.Work;

/** A long computation that can be resumed and sent to a cluster: a function of its inputs and its seed alone. */
public abstract sealed class ResumableJob<R> implements Computation<R>
        permits FitJob, BenchmarkJob, ScanJob, NetworkJob, BatchJob {
    enum Kind {
        FIT,
        BENCHMARK,
        SCAN,
        NETWORK,
        BATCH;

        /** Each kind has its own, since a scan may share a fit's folder. */
        String stateName() {
            return "." + name().toLowerCase(Locale.ROOT) + ".state";
        }
    }

    private final Kind kind;

    ResumableJob(Kind kind) {
        this.kind = kind;
    }

    /** A cluster's launcher calls this on each worker, by name. */
    public static Cluster.Worker newWorker() {
        return new Follower(
                (message, store) -> unpack(message).run(new Work(0, TaskRunner.SERIAL, Progress.SILENT, store)));
    }

    /** The job's name, as users know it. */
    final String command() {
        return kind.name().toLowerCase(Locale.ROOT);
    }

    final String stateName() {
        return kind.stateName();
    }

    /** Files that a finished run must still have for there to be nothing to do. */
    abstract List<String> expected();

    abstract Identity identity();

    /** The plain data from which the job is made again. */
    abstract List<Object> parts();

    /** The draws or replicates behind a result, where a resumed run may ask for more. */
    int size(R result) {
        return 0;
    }

    /** False for a result that a resumed run would go on from. */
    boolean isComplete(R result) {
        return true;
    }

    final byte[] pack() {
        Packer packer = new Packer().put(Build.NAME).put(kind);
        parts().forEach(packer::put);
        return packer.drain();
    }

    private static ResumableJob<?> unpack(byte[] message) {
        var in = new Unpacker(message);
        String leader = in.get(String.class);
        if (!leader.equals(Build.NAME)) {
            throw new InputException("the driver runs entromatch " + leader + ", and an executor " + Build.NAME
                    + ". They would not compute the same numbers.");
        }
        return switch (in.get(Kind.class)) {
            case FIT -> FitJob.unpack(in);
            case BENCHMARK -> BenchmarkJob.unpack(in);
            case BATCH -> BatchJob.unpack(in);
            case SCAN -> ScanJob.unpack(in);
            case NETWORK -> NetworkJob.unpack(in);
        };
    }
}
