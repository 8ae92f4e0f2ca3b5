package org.entromatch.export.internal.page;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** Text that ships in this module's jar. */
public final class Resources {
    private Resources() {}

    public static String text(String name) {
        try (InputStream stream = Resources.class.getResourceAsStream("/org/entromatch/export/" + name)) {
            return new String(Objects.requireNonNull(stream, name).readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
