package org.entromatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** What a folder holds for its user, without the timings, which differ from run to run. */
final class Results {
    private Results() {}

    static Map<String, String> of(Path folder) throws IOException {
        Map<String, String> files = new TreeMap<>();
        try (Stream<Path> all = Files.walk(folder)) {
            for (Path file : all.filter(Files::isRegularFile).toList()) {
                String name = file.getFileName().toString();
                if (!name.startsWith(".")) {
                    files.put(
                            folder.relativize(file).toString(),
                            untimed(name, Files.readString(file, StandardCharsets.ISO_8859_1)));
                }
            }
        }
        return files;
    }

    static void assertSame(Path folder, Path unbroken) throws IOException {
        assertThat(of(folder).keySet()).isEqualTo(of(unbroken).keySet());
        assertWhole(folder, unbroken);
    }

    /** Whatever files it has are those of the unbroken run. */
    static void assertWhole(Path folder, Path unbroken) throws IOException {
        Map<String, String> expected = of(unbroken);
        of(folder)
                .forEach((name, text) ->
                        assertThat(text.equals(expected.get(name))).as(name).isTrue());
    }

    private static String untimed(String name, String text) {
        if (name.equals("recovery.csv")) {
            return text.replaceAll("(?m)^((?:[^,]*,){7})[^,]*", "$1");
        }
        boolean showsSeconds = name.equals("report.html") && text.contains(">seconds</th>");
        return text.replaceAll(showsSeconds ? "<td>[0-9.]+</td></tr>" : "_seconds\": [^,\\n]+", "");
    }
}
