package org.entromatch.common.internal.work;

import java.util.concurrent.atomic.AtomicLong;
import org.entromatch.common.Progress;

/** The progress of a stage whose tasks each say how far they are, since a resumed task does not begin at zero. */
public final class Shares {
    private final Progress progress;
    private final String stage;
    private final long[] reached;
    private final long each;
    private final AtomicLong done = new AtomicLong();

    public Shares(Progress progress, String stage, int tasks, long each) {
        this.progress = progress;
        this.stage = stage;
        this.each = each;
        reached = new long[tasks];
        progress.report(stage, 0, tasks * each);
    }

    public void reach(int task, long units) {
        progress.report(stage, done.addAndGet(units - reached[task]), reached.length * each);
        reached[task] = units;
    }

    public void finish(int task) {
        reach(task, each);
    }
}
