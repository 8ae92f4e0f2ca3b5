package org.entromatch.datasets;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.entromatch.common.InputException;

/** A model that ships in this module's jar, with a README and, where they are ours to give, its data. */
public record Example(String name) {
    private static final List<String> NAMES = List.of(
            "eyam",
            "boarding-school",
            "lynx-hare",
            "gene-expression",
            "predator-prey",
            "repressilator",
            "van-der-pol",
            "bursting",
            "splicing",
            "reporter",
            "dividing",
            "outbreak",
            "drug",
            "dusp1",
            "egfp",
            "london");
    public static final String README = "README.md";
    public static final String MODEL = "model.em";
    public static final String DATA = "data.csv";

    public Example {
        if (!NAMES.contains(name)) {
            throw new InputException(
                    "there is no example '" + name + "'. Choose from " + String.join(", ", NAMES) + ".");
        }
    }

    /** The names of all examples. */
    public static List<String> names() {
        return NAMES;
    }

    public String title() {
        return text(README).orElseThrow().lines().findFirst().orElseThrow().replaceFirst("^# ", "");
    }

    /** Writes its files into the folder, unless any of them is there already, and returns their names. */
    public List<String> copyTo(Path folder) {
        Map<String, String> files = new LinkedHashMap<>();
        files.put(README, standingAlone(text(README).orElseThrow()));
        files.put(MODEL, text(MODEL).orElseThrow());
        text(DATA).ifPresent(data -> files.put(DATA, data));
        for (String file : files.keySet()) {
            if (Files.exists(folder.resolve(file), LinkOption.NOFOLLOW_LINKS)) {
                throw new InputException(folder.resolve(file)
                        + " exists already, so nothing was copied.  Name another folder with `out()`.");
            }
        }
        try {
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            for (var file : files.entrySet()) {
                Files.writeString(folder.resolve(file.getKey()), file.getValue(), StandardOpenOption.CREATE_NEW);
            }
        } catch (FileAlreadyExistsException taken) {
            throw new InputException(taken.getFile() + " exists already.  Name another folder with `out()`.", taken);
        } catch (IOException failure) {
            throw new InputException("cannot write into " + folder + ": " + failure.getMessage(), failure);
        }
        return List.copyOf(files.keySet());
    }

    /** The README's commands and links are written for its place in the project. */
    private String standingAlone(String readme) {
        return readme.replace("./entromatch ", "entromatch ")
                .replace("datasets/examples/" + name + "/", "")
                .replaceAll("\\[([^]]+)]\\((?:\\.\\./)+([^)]+)\\)", "$1 (`$2` in entromatch's archive or checkout)");
    }

    private Optional<String> text(String file) {
        String resource = "/org/entromatch/datasets/examples/" + name + "/" + file;
        try (InputStream stream = Example.class.getResourceAsStream(resource)) {
            return stream == null
                    ? Optional.empty()
                    : Optional.of(new String(stream.readAllBytes(), StandardCharsets.UTF_8));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
