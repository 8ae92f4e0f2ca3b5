package org.entromatch.common.internal.store;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import org.entromatch.common.InputException;
import org.jspecify.annotations.Nullable;

/**
 * What a computation has worked out so far: bytes under keys that form a tree, as paths do. It is held in memory, and
 * every change also goes to a file, if there is one. Any thread may use it.
 */
public final class Journal implements AutoCloseable {
    /** The file is rewritten when it is this much larger than twice what it need be. */
    private static final long SLACK = 16 << 20;

    private static final int BYTES_AROUND_AN_ENTRY = 32;

    /** Bytes below the length never change, so readers need no copy. */
    private static final class Entry {
        private byte[] bytes = {};
        private int length;

        /** How much of it the other side of a cluster has. */
        private int shared;
    }

    private final TreeMap<String, Entry> entries = new TreeMap<>();
    private final @Nullable JournalFile file;
    private final LongSupplier clock;
    private long needed;
    private @Nullable IOException failure;
    private @Nullable Stopwatch stopwatch;

    private Journal(@Nullable JournalFile file, LongSupplier clock) {
        this.file = file;
        this.clock = clock;
    }

    public static Journal inMemory() {
        return new Journal(null, System::nanoTime);
    }

    /** An empty one, which takes the file's place at its first change. */
    public static Journal replacing(Path path) {
        return new Journal(new JournalFile(path), System::nanoTime);
    }

    /**
     * As much as is whole in the file, if there is one. The file is untouched until the first change.
     *
     * @param clock in nanoseconds; it decides when unfinished work is saved
     */
    public static Journal open(Path path, LongSupplier clock) {
        var file = new JournalFile(path);
        var journal = new Journal(file, clock);
        try {
            file.read(journal::apply);
        } catch (IOException unreadable) {
            throw new InputException(path + " cannot be read: " + unreadable.getMessage(), unreadable);
        }
        return journal;
    }

    public synchronized int entries() {
        return entries.size();
    }

    /** Whether a write has failed. All later ones then fail too. */
    public synchronized boolean isBroken() {
        return failure != null;
    }

    public <T> Optional<T> get(String key, Class<T> type) {
        return Optional.ofNullable(read(key, 0)).map(bytes -> bytes.get(type));
    }

    /** Replaces an entry, and drops all under it. */
    public void put(String key, Object... values) {
        write(new Change(key, Change.WHOLE, Packer.pack(values)));
    }

    synchronized @Nullable Unpacker read(String key, int from) {
        Entry entry = entries.get(key);
        return entry == null || entry.length <= from ? null : new Unpacker(entry.bytes, from, entry.length);
    }

    long now() {
        return clock.getAsLong();
    }

    /** Its reading is saved along with other changes, so that the time behind saved work is saved too. */
    synchronized void follow(@Nullable Stopwatch running) {
        stopwatch = running;
    }

    synchronized void write(Change change) {
        Change reading = stopwatch == null ? null : stopwatch.newReading();
        if (reading != null) {
            write(reading);
        }
        apply(change);
        onFile(target -> target.append(change));
        compactAbove(2 * needed + SLACK);
    }

    /** Frees the disk of dropped entries, if they take up much. */
    public synchronized void tidy() {
        compactAbove(needed + needed / 4 + (256 << 10));
    }

    /** What the other side of a cluster lacks, which from now on counts as known to it. */
    synchronized Change[] share() {
        Change[] changes = unshared(entries).toArray(Change[]::new);
        entries.values().forEach(entry -> entry.shared = entry.length);
        return changes;
    }

    /** What the other side lacks at and under a key. */
    synchronized List<Change> unshared(String key) {
        List<Change> changes = unshared(entries.subMap(key, true, key, true));
        changes.addAll(unshared(under(key)));
        return changes;
    }

    /** Takes in what the other side has shared. */
    synchronized void learn(Change change) {
        Entry entry = apply(change);
        entry.shared = Math.max(0, change.offset()) + change.bytes().length;
    }

    private static List<Change> unshared(Map<String, Entry> some) {
        List<Change> changes = new ArrayList<>();
        some.forEach((key, entry) -> {
            if (entry.shared < entry.length) {
                int from = Math.max(0, entry.shared);
                changes.add(new Change(key, entry.shared, Arrays.copyOfRange(entry.bytes, from, entry.length)));
            }
        });
        return changes;
    }

    private SortedMap<String, Entry> under(String key) {
        return entries.subMap(key + '/', key + (char) ('/' + 1));
    }

    private Entry apply(Change change) {
        Entry entry = entries.get(change.key());
        if (entry == null) {
            entry = new Entry();
            entries.put(change.key(), entry);
            needed += change.key().length() + BYTES_AROUND_AN_ENTRY;
        }
        int before = entry.length;
        if (change.offset() == Change.WHOLE) {
            Map<String, Entry> dropped = under(change.key());
            for (Map.Entry<String, Entry> each : dropped.entrySet()) {
                needed -= (long) each.getKey().length() + BYTES_AROUND_AN_ENTRY + each.getValue().length;
            }
            dropped.clear();
            entry.bytes = change.bytes();
            entry.length = change.bytes().length;
            entry.shared = Change.WHOLE;
        } else {
            extend(entry, change);
        }
        needed += entry.length - before;
        return entry;
    }

    /** Where a change overlaps the entry the two agree, since the same computation made them. */
    private static void extend(Entry entry, Change change) {
        int overlap = entry.length - change.offset();
        if (change.offset() < 0 || overlap < 0) {
            throw new InputException("the saved state has a gap. Begin again, with `overwrite()`.");
        }
        int added = change.bytes().length - overlap;
        if (added > 0) {
            if (entry.bytes.length - entry.length < added) {
                entry.bytes = Arrays.copyOf(entry.bytes, roomFor((long) entry.length + added));
            }
            System.arraycopy(change.bytes(), overlap, entry.bytes, entry.length, added);
            entry.length += added;
        }
    }

    /** The size of an array that must hold so many bytes, and is likely to grow. */
    static int roomFor(long bytes) {
        long largest = Integer.MAX_VALUE - 8;
        if (bytes > largest) {
            throw new InputException("one task's state passes 2 GB. Use more chains with fewer draws each.");
        }
        return (int) Math.min(largest, bytes + bytes / 2);
    }

    private void compactAbove(long size) {
        if (file != null && file.size() > size) {
            onFile(target -> target.rewrite(() -> entries.entrySet().stream()
                    .map(each -> new Change(
                            each.getKey(), Change.WHOLE, Arrays.copyOf(each.getValue().bytes, each.getValue().length)))
                    .iterator()));
        }
    }

    private interface FileAction {
        void run(JournalFile target) throws IOException;
    }

    private void onFile(FileAction action) {
        if (file == null) {
            return;
        }
        try {
            if (failure == null) {
                action.run(file);
            }
        } catch (IOException first) {
            failure = first;
        }
        if (failure != null) {
            throw new InputException(file.path() + " cannot be written: " + failure.getMessage(), failure);
        }
    }

    @Override
    public synchronized void close() {
        try {
            if (file != null) {
                file.close();
            }
        } catch (IOException late) {
            // Whatever did not reach the disk is computed again.
            failure = late;
        }
    }
}
