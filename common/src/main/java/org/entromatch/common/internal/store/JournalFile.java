package org.entromatch.common.internal.store;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import org.entromatch.common.InputException;
import org.jspecify.annotations.Nullable;

/**
 * A journal on disk: a first line, then changes, each behind its length and checksum. It is only ever appended to, so
 * whatever stops the writer leaves a valid beginning, and the rest is ignored.
 */
final class JournalFile implements AutoCloseable {
    private static final String NAME = "entromatch state ";
    private static final byte[] FIRST_LINE = (NAME + "1\n").getBytes(StandardCharsets.US_ASCII);
    private static final int FRAME = 2 * Integer.BYTES;

    /** A killed process loses nothing that it wrote. Only a power cut needs the disk itself to catch up. */
    private static final long SYNC_NANOS = 10_000_000_000L;

    private final Path path;
    private @Nullable RandomAccessFile out;
    private long size;
    private long lastSync = System.nanoTime();

    /** It begins empty, and replaces the file at its first write, unless {@link #read} comes before that. */
    JournalFile(Path path) {
        this.path = path;
    }

    Path path() {
        return path;
    }

    long size() {
        return size;
    }

    void read(Consumer<Change> changes) throws IOException {
        if (!Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS)) {
            return;
        }
        long end = Files.size(path);
        try (var in = new DataInputStream(new BufferedInputStream(Files.newInputStream(path)))) {
            byte[] first = in.readNBytes(FIRST_LINE.length);
            if (!Arrays.equals(first, FIRST_LINE)) {
                if (first.length == FIRST_LINE.length
                        && new String(first, StandardCharsets.US_ASCII).startsWith(NAME)) {
                    throw new InputException(path + " was saved by a newer version of entromatch. Go on with that"
                            + " version, or begin again with `overwrite()` alone.");
                }
                return;
            }
            size = first.length;
            while (end - size >= FRAME) {
                int length = in.readInt();
                int checksum = in.readInt();
                if (length <= 0 || length > end - size - FRAME) {
                    return;
                }
                byte[] bytes = in.readNBytes(length);
                if (checksum(bytes) != checksum) {
                    return;
                }
                changes.accept(new Unpacker(bytes).get(Change.class));
                size += FRAME + length;
            }
        }
    }

    void append(Change change) throws IOException {
        byte[] bytes = Packer.pack(change);
        RandomAccessFile file = opened();
        file.write(ByteBuffer.allocate(FRAME + bytes.length)
                .putInt(bytes.length)
                .putInt(checksum(bytes))
                .put(bytes)
                .array());
        size += FRAME + bytes.length;
        if (System.nanoTime() - lastSync > SYNC_NANOS) {
            file.getFD().sync();
            lastSync = System.nanoTime();
        }
    }

    /** Replaces the file, in one step, by one with these changes alone. */
    void rewrite(Iterable<Change> changes) throws IOException {
        Path partial = path.resolveSibling(path.getFileName() + ".partial");
        try {
            try (var fresh = new JournalFile(partial)) {
                for (Change change : changes) {
                    fresh.append(change);
                }
                fresh.opened().getFD().sync();
            }
            close();
            Files.move(partial, path, StandardCopyOption.ATOMIC_MOVE);
            size = Files.size(path);
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    private RandomAccessFile opened() throws IOException {
        RandomAccessFile file = out;
        if (file != null) {
            return file;
        }
        if (size == 0) {
            // It may be a link, which must not be written through.
            Files.deleteIfExists(path);
        }
        file = new RandomAccessFile(path.toFile(), "rw");
        out = file;
        file.setLength(size);
        file.seek(size);
        if (size == 0) {
            file.write(FIRST_LINE);
            size = FIRST_LINE.length;
        }
        return file;
    }

    private static int checksum(byte[] bytes) {
        var crc = new CRC32();
        crc.update(bytes);
        return (int) crc.getValue();
    }

    @Override
    public void close() throws IOException {
        if (out != null) {
            out.close();
            out = null;
        }
    }
}
