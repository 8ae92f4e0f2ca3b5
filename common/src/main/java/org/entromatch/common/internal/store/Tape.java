package org.entromatch.common.internal.store;

import org.jspecify.annotations.Nullable;

/**
 * A sequence of results that is saved about once a second as it grows. A later attempt reads it back, and goes on from
 * its end. It is for one thread at a time.
 */
public final class Tape {
    private static final long PAUSE_NANOS = 1_000_000_000;

    private final @Nullable Journal journal;
    private final String key;
    private final Packer unsaved = new Packer();
    private @Nullable Unpacker unread;
    private int length;
    private long lastSaved;

    Tape(@Nullable Journal journal, String key) {
        this.journal = journal;
        this.key = key;
        lastSaved = journal == null ? 0 : journal.now();
    }

    /** The next result, or null if it has yet to be computed and added. */
    public <T> @Nullable T next(Class<T> type) {
        if (unread == null && journal != null && unsaved.isEmpty()) {
            unread = journal.read(key, length);
            length += unread == null ? 0 : unread.remaining();
        }
        Unpacker rest = unread;
        if (rest == null) {
            return null;
        }
        T result = rest.get(type);
        unread = rest.remaining() > 0 ? rest : null;
        return result;
    }

    public void add(Object result) {
        if (journal != null) {
            unsaved.put(result);
            if (journal.now() - lastSaved > PAUSE_NANOS) {
                save();
            }
        }
    }

    public void save() {
        if (journal != null && !unsaved.isEmpty()) {
            byte[] bytes = unsaved.drain();
            journal.write(new Change(key, length, bytes));
            length += bytes.length;
            lastSaved = journal.now();
        }
    }
}
