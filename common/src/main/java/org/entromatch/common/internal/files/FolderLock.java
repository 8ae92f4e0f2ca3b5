package org.entromatch.common.internal.files;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.entromatch.common.InputException;
import org.jspecify.annotations.Nullable;

/**
 * The sole right to write into a folder. The operating system holds it, so it ends with the process however that ends.
 * Closing it leaves no trace, not even the folder if that was made for it and is still empty.
 */
public final class FolderLock implements AutoCloseable {
    private static final String NAME = ".entromatch.lock";
    private static final int ATTEMPTS = 3;

    /** Closing a second channel to a file would drop the process's lock on it, so none is ever opened. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Deque<Path> made = new ArrayDeque<>();
    private @Nullable Path file;
    private @Nullable FileChannel channel;
    private boolean enforced = true;

    private FolderLock() {}

    /**
     * Makes the folder if need be, and locks it. Without a folder it does nothing.
     *
     * @throws InputException if it is locked already, or cannot be written
     */
    public static FolderLock on(@Nullable Path folder) {
        var lock = new FolderLock();
        if (folder != null) {
            OutputFolder.claim(folder, List.of(), true);
            try {
                if (!lock.take(folder)) {
                    lock.close();
                    throw new InputException(
                            "another entromatch is writing to " + folder + ". Wait for it, or choose another folder.");
                }
            } catch (IOException failure) {
                lock.close();
                throw new InputException(
                        "results cannot be written to " + folder + ": " + failure.getMessage(), failure);
            }
        }
        return lock;
    }

    /** Does something to a folder, or to none, while no other process may. */
    public static <T> T during(@Nullable Path folder, Supplier<T> action) {
        FolderLock lock = on(folder);
        try (lock) {
            return action.get();
        }
    }

    public static void during(@Nullable Path folder, Runnable action) {
        during(folder, () -> {
            action.run();
            return true;
        });
    }

    /** False on a file system that has no locks, as some network ones do not. */
    public boolean isEnforced() {
        return enforced;
    }

    private boolean take(Path folder) throws IOException {
        for (Path level = folder.toAbsolutePath(); level != null && !Files.exists(level); level = level.getParent()) {
            made.add(level);
        }
        if (!made.isEmpty()) {
            Files.createDirectories(folder);
        }
        Path wanted = folder.toRealPath().resolve(NAME);
        if (!HELD.add(wanted)) {
            return false;
        }
        file = wanted;
        for (int attempt = 1; ; attempt++) {
            if (!Files.isRegularFile(wanted, LinkOption.NOFOLLOW_LINKS)
                    && Files.exists(wanted, LinkOption.NOFOLLOW_LINKS)) {
                Files.deleteIfExists(wanted);
            }
            FileChannel opened = FileChannel.open(
                    wanted, StandardOpenOption.CREATE, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS);
            if (!locks(opened)) {
                opened.close();
                return false;
            }
            // A byte in it means that its last holder deleted it after it was opened here.
            if (opened.size() == 0 || attempt == ATTEMPTS) {
                channel = opened;
                return true;
            }
            opened.close();
        }
    }

    private boolean locks(FileChannel opened) {
        try {
            return opened.tryLock() != null;
        } catch (IOException unsupported) {
            enforced = false;
            return true;
        }
    }

    @Override
    public void close() {
        try (FileChannel held = channel) {
            if (held != null && file != null) {
                Files.deleteIfExists(file);
                held.write(ByteBuffer.allocate(1));
            }
        } catch (IOException harmless) {
            // A lock file that stays behind stops nobody.
        }
        if (file != null) {
            HELD.remove(file);
        }
        channel = null;
        file = null;
        // Only an empty folder can be deleted.
        made.removeIf(level -> level.toFile().delete());
    }
}
