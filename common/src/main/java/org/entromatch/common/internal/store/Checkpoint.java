package org.entromatch.common.internal.store;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The latest state of one long task. It is saved every two seconds, and less often if it is large. */
public final class Checkpoint {
    private static final long PAUSE_NANOS = 2_000_000_000;

    /** Keeps a task's writing below a megabyte a second. */
    private static final long NANOS_PER_BYTE = 1000;

    private final @Nullable Journal journal;
    private final String key;
    private long due;

    Checkpoint(@Nullable Journal journal, String key) {
        this.journal = journal;
        this.key = key;
        due = journal == null ? 0 : journal.now() + PAUSE_NANOS;
    }

    /** The values that were last saved, to be read in their order. */
    public Optional<Unpacker> saved() {
        return Optional.ofNullable(journal == null ? null : journal.read(key, 0));
    }

    public boolean isDue() {
        return journal != null && journal.now() - due > 0;
    }

    public void save(Object... values) {
        if (journal != null) {
            byte[] bytes = Packer.pack(values);
            journal.write(new Change(key, Change.WHOLE, bytes));
            due = journal.now() + Math.max(PAUSE_NANOS, NANOS_PER_BYTE * bytes.length);
        }
    }
}
