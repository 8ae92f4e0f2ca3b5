package org.entromatch.datasets.internal.layout;

import static org.entromatch.forward.internal.expression.Exprs.constant;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.Design;
import org.entromatch.datasets.internal.course.PlainForm;
import org.entromatch.datasets.internal.table.TimeText;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.network.Network;
import org.jspecify.annotations.Nullable;

/** A small file, with the flags and the model that it is read with. In its text, {@code |} ends a line. */
record Sample(String name, String text, String flags) {
    @Override
    public String toString() {
        return name;
    }

    Reading read(Path folder) throws IOException {
        Path file =
                Files.writeString(folder.resolve("data.csv"), text.replace('|', '\n') + "\n", StandardCharsets.UTF_8);
        return read(flags, file);
    }

    /** Flags are {@code key=value} words. The key {@code model} lists observables, {@code log}, {@code input} and {@code dose} one each. */
    static Reading read(String flags, Path... files) {
        Map<String, String> given = new HashMap<>();
        Map<String, String> columns = new LinkedHashMap<>();
        for (String flag : flags.split(" ", -1)) {
            String[] parts = flag.split("[=:]", 2);
            if (parts.length == 2) {
                (flag.charAt(parts[0].length()) == ':' ? columns : given).put(parts[0], parts[1]);
            }
        }
        Hints hints = new Hints(
                columns,
                given.get("wide"),
                given.containsKey("table") ? Integer.valueOf(given.get("table")) : null,
                given.get("sheet"),
                TimeText.Unit.named(given.getOrDefault("unit", "")),
                constant(Hints.TimeFormat.class, given.get("format")),
                constant(Hints.Direction.class, given.get("runs")),
                constant(Hints.Decimal.class, given.get("decimal")),
                constant(Design.class, given.get("design")),
                null);
        return DataReader.read(List.of(files), "none".equals(given.get("model")) ? null : network(given), hints);
    }

    private static Network network(Map<String, String> given) {
        StringBuilder model = new StringBuilder("state level = 1\nd(level) = 0*dt\n");
        for (String name : given.getOrDefault("model", "y").split(",", -1)) {
            model.append("observe ")
                    .append(name)
                    .append(given.containsKey("log") ? " ~ lognormal(log(level), 1)\n" : " ~ normal(level, 1)\n");
        }
        if (given.containsKey("input")) {
            model.append("input ").append(given.get("input")).append(" = 9\n");
        }
        if (given.containsKey("dose")) {
            model.append("on %1$s: level = level + %1$s\n".formatted(given.get("dose")));
        }
        return Model.parse(model.toString(), "model").network();
    }

    private static <E extends Enum<E>> @Nullable E constant(Class<E> type, @Nullable String name) {
        return name == null ? null : Enum.valueOf(type, name.toUpperCase(Locale.ROOT));
    }

    /** The design, then the plain form on one line. */
    static String shown(Reading reading) {
        StringBuilder plain = new StringBuilder();
        PlainForm.write(reading.courses(), plain);
        return reading.courses().design() + " " + plain.toString().strip().replace('\n', '|');
    }

    /**
     * The samples of a resource, each with what is expected of it. A sample is three lines: its name and flags parted by
     * {@code --}, its text with {@code →} for a tab, and the expectation.
     */
    static Stream<Object[]> listedIn(String resource) throws IOException {
        Path file = Path.of(System.getProperty("entromatch.root"), "datasets/src/test/resources", resource);
        List<String> lines = Files.readAllLines(file).stream()
                .filter(line -> !line.isEmpty() && !line.startsWith("=="))
                .toList();
        return IntStream.range(0, lines.size() / 3).mapToObj(i -> {
            String[] head = (lines.get(3 * i) + " -- ").split(" -- ", -1);
            return new Object[] {
                new Sample(head[0], lines.get(3 * i + 1).replace('→', '\t'), head[1]), lines.get(3 * i + 2)
            };
        });
    }
}
