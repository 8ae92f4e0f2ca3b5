package org.entromatch.common.internal.files;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.stream.Stream;
import org.entromatch.common.InputException;

/** Keeps reading and writing inside a run folder, since it may be someone else's. */
public final class Containment {
    /** As in {@code inputs/petab/model.xml}. */
    private static final int DEEPEST = 2;

    private Containment() {}

    /**
     * Checks the named files and sub-folders, as far as they exist. A link could show or overwrite the reader's own
     * files, and a pipe would never end.
     */
    public static void require(Path folder, List<String> names) {
        for (String name : names) {
            if (Files.exists(folder.resolve(name), LinkOption.NOFOLLOW_LINKS)) {
                try (Stream<Path> entries = Files.walk(folder.resolve(name), DEEPEST)) {
                    entries.forEach(Containment::requirePlain);
                } catch (IOException | UncheckedIOException failure) {
                    throw new InputException(
                            folder.resolve(name) + " cannot be read: " + failure.getMessage(), failure);
                }
            }
        }
    }

    /** Where to write a file. A link of that very name does no harm, since it is replaced and not followed. */
    public static Path resolve(Path folder, String name) {
        for (Path part = Path.of(name).getParent(); part != null; part = part.getParent()) {
            requirePlain(folder.resolve(part));
        }
        return folder.resolve(name);
    }

    private static void requirePlain(Path entry) {
        BasicFileAttributes kind;
        try {
            // One look, since another thread may be making the entry.
            kind = Files.readAttributes(entry, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
        } catch (IOException absentOrClosed) {
            // What cannot be looked at cannot be followed either, and its reader or writer says why.
            return;
        }
        if (kind.isSymbolicLink()) {
            throw new InputException(
                    entry + " is a link, and links in a run folder are not followed. Put a copy in its place.");
        }
        if (!kind.isRegularFile() && !kind.isDirectory()) {
            throw new InputException(entry + " is not an ordinary file.");
        }
    }
}
