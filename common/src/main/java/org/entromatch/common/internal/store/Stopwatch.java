package org.entromatch.common.internal.store;

import org.jspecify.annotations.Nullable;

/** The time that one stage has taken, added up over all the attempts that worked on it. */
public final class Stopwatch {
    private static final long GRAIN_NANOS = 50_000_000;

    private final @Nullable Journal journal;
    private final String key;
    private final long origin;
    private long saved;

    Stopwatch(@Nullable Journal journal, String key) {
        this.journal = journal;
        this.key = key;
        saved = journal == null ? 0 : journal.get(key, Long.class).orElse(0L);
        origin = System.nanoTime() - saved;
    }

    /** Returns the seconds. */
    public double stop() {
        long nanos = System.nanoTime() - origin;
        if (journal != null) {
            journal.follow(null);
            journal.put(key, nanos);
        }
        return nanos / 1e9;
    }

    /** Null if the last one is recent enough. */
    @Nullable
    Change newReading() {
        long nanos = System.nanoTime() - origin;
        if (nanos - saved < GRAIN_NANOS) {
            return null;
        }
        saved = nanos;
        return new Change(key, Change.WHOLE, Packer.pack(nanos));
    }
}
