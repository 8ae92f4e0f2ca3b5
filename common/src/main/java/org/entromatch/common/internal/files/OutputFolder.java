package org.entromatch.common.internal.files;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.entromatch.common.InputException;

/** A folder for results. Each file appears in it whole or not at all. */
public record OutputFolder(Path path) {
    public static final String REPORT = "report.html";

    /**
     * Checks, before any work is done, that results can go into a folder. It creates nothing.
     *
     * @param names the files and folders that will be written
     * @throws InputException if it cannot be written, or holds one of the names and may not be overwritten
     */
    public static OutputFolder claim(Path path, List<String> names, boolean overwrite) {
        Path existing = path.toAbsolutePath();
        while (!Files.exists(existing, LinkOption.NOFOLLOW_LINKS) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        if (!Files.isDirectory(existing) || !Files.isWritable(existing)) {
            throw new InputException("results cannot be written to " + path + ": " + existing
                    + (Files.isDirectory(existing) ? " is read-only" : " is not a folder"));
        }
        for (String name : names) {
            if (!overwrite && Files.exists(path.resolve(name), LinkOption.NOFOLLOW_LINKS)) {
                throw new InputException(path + " already holds " + name
                        + ". Choose another folder, or add `overwrite()` to replace what is there.");
            }
        }
        return new OutputFolder(path);
    }

    public void writeTable(String name, Consumer<Csv> rows) {
        var text = new StringBuilder();
        rows.accept(new Csv(text));
        write(name, text.toString());
    }

    public void write(String name, String text) {
        write(name, text.getBytes(StandardCharsets.UTF_8));
    }

    /** The name may lie in a sub-folder, which is made. */
    public void write(String name, byte[] bytes) {
        Path file = Containment.resolve(path, name).toAbsolutePath();
        Path partial = file.resolveSibling("." + file.getFileName() + ".partial");
        try {
            Path folder = Objects.requireNonNull(file.getParent());
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            Files.deleteIfExists(partial);
            try {
                fill(partial, bytes);
                Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(partial);
            }
        } catch (IOException failure) {
            throw new InputException(file + " cannot be written: " + failure.getMessage(), failure);
        }
    }

    public void delete(String name) {
        try {
            Files.deleteIfExists(Containment.resolve(path, name));
        } catch (IOException failure) {
            throw new InputException(path.resolve(name) + " cannot be replaced: " + failure.getMessage(), failure);
        }
    }

    private static void fill(Path file, byte[] bytes) throws IOException {
        try (var channel = FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
            ByteBuffer rest = ByteBuffer.wrap(bytes);
            while (rest.hasRemaining()) {
                channel.write(rest);
            }
            channel.force(false);
        }
    }
}
