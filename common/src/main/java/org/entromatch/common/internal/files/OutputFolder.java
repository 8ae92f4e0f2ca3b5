package org.entromatch.common.internal.files;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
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

    /** The rows are streamed, since a table may have millions. */
    public void writeTable(String name, Consumer<Csv> rows) {
        write(name, out -> {
            var text = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
            rows.accept(new Csv(text));
            text.flush();
        });
    }

    public void write(String name, String text) {
        write(name, text.getBytes(StandardCharsets.UTF_8));
    }

    /** The name may lie in a sub-folder, which is made. */
    public void write(String name, byte[] bytes) {
        write(name, out -> out.write(bytes));
    }

    private void write(String name, Content content) {
        Path file = Containment.resolve(path, name).toAbsolutePath();
        Path partial = file.resolveSibling("." + file.getFileName() + ".partial");
        try {
            Path folder = Objects.requireNonNull(file.getParent());
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            Files.deleteIfExists(partial);
            try {
                fill(partial, content);
                Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(partial);
            }
        } catch (IOException | UncheckedIOException failure) {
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

    private static void fill(Path file, Content content) throws IOException {
        try (var channel = FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
            content.writeTo(Channels.newOutputStream(channel));
            channel.force(false);
        }
    }

    private interface Content {
        void writeTo(OutputStream out) throws IOException;
    }
}
