package org.entromatch.datasets.internal.petab;

import java.nio.file.Path;
import java.util.Collection;
import java.util.Map;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Limits;
import org.entromatch.common.internal.TextFiles;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.SafeConstructor;

/** A YAML file as a finite tree of maps, lists and scalars. No tag can name a class. */
final class PlainYaml {
    private static final int MAX_VALUES = Limits.YAML_MB * Limits.MEGABYTE;

    private final Path file;
    private long size;

    private PlainYaml(Path file) {
        this.file = file;
    }

    static @Nullable Object read(Path file) {
        String text = TextFiles.read(file, Limits.YAML_MB);
        LoaderOptions options = new LoaderOptions();
        options.setAllowDuplicateKeys(false);
        options.setMaxAliasesForCollections(Limits.YAML_ALIASES);
        options.setNestingDepthLimit(Limits.YAML_DEPTH);
        Object document;
        try {
            document = new Yaml(new SafeConstructor(options)).load(text);
        } catch (RuntimeException problem) {
            // A value that does not suit its tag, as in "!!int x", fails with one of the JDK's own exceptions.
            throw new InputException(
                    file + " is not valid YAML: "
                            + String.valueOf(problem.getMessage()).strip(),
                    problem);
        }
        new PlainYaml(file).measure(document, 0);
        return document;
    }

    /** Aliases can make a value contain itself, or stand for far more than the file holds. */
    private void measure(@Nullable Object value, int depth) {
        size += value instanceof String text ? 1 + text.length() : 1;
        if (depth > Limits.YAML_DEPTH || size > MAX_VALUES) {
            throw new InputException(file + ": its aliases expand past the limit of " + Limits.YAML_DEPTH
                    + " levels or " + Limits.YAML_MB + " MB.");
        }
        if (value instanceof Map<?, ?> map) {
            map.forEach((key, entry) -> {
                measure(key, depth + 1);
                measure(entry, depth + 1);
            });
        } else if (value instanceof Collection<?> items) {
            items.forEach(item -> measure(item, depth + 1));
        }
    }
}
