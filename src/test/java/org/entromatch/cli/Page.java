package org.entromatch.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a page of the manual tells its reader to do.
 *
 * <p>Commands are the lines of {@code sh} blocks, those after a prompt in {@code console} blocks, and those of indented
 * blocks other than equations. Elsewhere, a line of a plain block or a span of code counts if it starts with a known
 * program, unless the span has a PLACEHOLDER. Python blocks are run. A block after "Save ... as `NAME`:" is a file.
 */
record Page(String name, List<Step> steps) {
    private static final Pattern PART = Pattern.compile(
            "^```(?<language>\\w*)\\n(?<fenced>(?s:.*?))^```$|(?<=\\n\\n)(?<indented>(?:    .*\\n)+)|`(?<span>[^`]+)`",
            Pattern.MULTILINE);
    private static final Pattern PROGRAM =
            Pattern.compile("(?s)(\\./\\w\\S*|entromatch|mvn|java|pip|python3?|git|spark-submit) \\S.*");
    private static final Pattern PLACEHOLDER = Pattern.compile("\\b[A-Z]{3,}\\b|\\.\\.\\.");
    private static final Pattern EQUATION = Pattern.compile("\\s*\\S+ += ");
    private static final Pattern SAVING = Pattern.compile("Save [^`]*as `([^`]+)`:\\s*\\z");

    sealed interface Step {}

    /** A command, with the lines of output that the page shows for it. */
    record Typed(String command, List<String> shown) implements Step {}

    record Saved(String file, String text) implements Step {}

    record Python(String code) implements Step {}

    /** The README, the pages in the order of its table, any that it leaves out, and then the examples' READMEs. */
    static List<Page> all() throws IOException {
        Set<String> names = new LinkedHashSet<>(List.of("README.md"));
        Pattern.compile("\\((docs/[\\w/-]+\\.md)\\)")
                .matcher(Files.readString(Runs.ROOT.resolve("README.md")))
                .results()
                .forEach(link -> names.add(link.group(1)));
        for (String folder : List.of("docs", "datasets/examples")) {
            try (Stream<Path> files = Files.walk(Runs.ROOT.resolve(folder), 2)) {
                files.map(file -> Runs.ROOT.relativize(file).toString().replace('\\', '/'))
                        .filter(file -> file.endsWith(".md"))
                        .sorted()
                        .forEach(names::add);
            }
        }
        List<Page> pages = new ArrayList<>();
        for (String name : names) {
            pages.add(parse(name, Files.readString(Runs.ROOT.resolve(name)).replace("\r", "")));
        }
        return pages;
    }

    static Page parse(String name, String text) {
        List<Step> steps = new ArrayList<>();
        Matcher part = PART.matcher(text);
        while (part.find()) {
            Matcher saving = SAVING.matcher(text).region(0, part.start());
            if (part.group("span") != null) {
                String span = part.group("span").replace('\n', ' ');
                if (PROGRAM.matcher(span).matches()
                        && !PLACEHOLDER.matcher(span).find()) {
                    steps.add(new Typed(span, List.of()));
                }
            } else if (part.group("indented") != null) {
                if (!EQUATION.matcher(part.group("indented")).lookingAt()) {
                    steps.addAll(block("sh", part.group("indented")));
                }
            } else if (saving.find()) {
                steps.add(new Saved(saving.group(1), part.group("fenced")));
            } else {
                steps.addAll(block(part.group("language"), part.group("fenced")));
            }
        }
        return new Page(name, steps);
    }

    List<String> commands() {
        return steps.stream()
                .filter(Typed.class::isInstance)
                .map(step -> ((Typed) step).command())
                .toList();
    }

    private static List<? extends Step> block(String language, String text) {
        return switch (language) {
            case "python" -> List.of(new Python(text));
            case "console" ->
                Arrays.stream(text.split("(?m)^\\$ ", -1))
                        .skip(1)
                        .map(exchange -> lines(exchange).toList())
                        .map(lines -> new Typed(
                                lines.get(0),
                                lines.stream()
                                        .skip(1)
                                        .filter(line -> !line.equals("..."))
                                        .toList()))
                        .toList();
            case "sh", "bash", "shell" ->
                lines(text).map(line -> new Typed(line, List.of())).toList();
            default ->
                lines(text)
                        .filter(PROGRAM.asMatchPredicate())
                        .map(line -> new Typed(line, List.of()))
                        .toList();
        };
    }

    /** The lines that are not empty or comments, each with those that continue it. */
    private static Stream<String> lines(String text) {
        return Arrays.stream(text.split("(?<!\\\\)\\n", -1))
                .map(String::strip)
                .filter(line -> !line.isEmpty() && !line.startsWith("#"));
    }
}
