package org.entromatch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A new user clones the project and follows the manual word for word, page after page in one folder. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "It types commands into a POSIX shell.")
@Tag("installation")
class ManualIT {
    /** The folder of published data. benchmarks/manual names it, and then the long commands run too. */
    private static final String DATA = System.getProperty("manual.data", "");

    private static final String PAGES = System.getProperty("manual.pages", "");

    /** Where pages leave a fit, with a parameter's known value and the distance allowed from it. */
    private static final Map<String, Known> RESULTS = Map.of(
            "docs/tutorials/bursting.md", new Known("entromatch clone/bursting/run", "koff[treated]", 1.2, 0.3),
            "docs/tutorials/outbreak.md", new Known("entromatch clone/outbreak/run", "R0", 1.6, 0.3),
            "docs/tutorials/drug.md", new Known("entromatch clone/drug/run", "clearance", 4, 0.7),
            "docs/tutorials/oscillator.md", new Known("entromatch clone/repressilator/run", "D", 0.1, 0.01),
            "README.md", new Known("entromatch clone/runs/eyam", "beta", 0.0197, 0.001),
            "docs/tutorials/first-fit.md", new Known("fits/bursts-run", "decay", 0.5, 0.15),
            "docs/reference/java.md", new Known("my-fit/run", "beta", 0.0197, 0.001));

    private static final Set<String> DONE = new HashSet<>();

    @TempDir
    static Path scratch;

    private static NewUser user;

    private record Known(String run, String parameter, double value, double distance) {}

    @BeforeAll
    static void cloneTheProject() throws IOException {
        user = NewUser.in(scratch);
        user.terminal().run("cp src/test/resources/manual/* .");
        if (!DATA.isEmpty()) {
            user.terminal()
                    .run(
                            "find \"$1\" -type f -exec sh -c 'for f; do [ -e \"${f##*/}\" ] || ln -s \"$f\"; done' sh {} +",
                            DATA);
        }
    }

    @AfterAll
    static void removeLinks() throws IOException {
        Terminal.removeLinks(scratch);
    }

    @TestFactory
    Stream<DynamicTest> everyPage() throws IOException {
        List<String> chosen = Stream.of(PAGES.split(" ", -1))
                .map(name -> "docs/" + name + ".md")
                .toList();
        return Page.all().stream()
                .filter(page -> PAGES.isEmpty() || page.name().equals("README.md") || chosen.contains(page.name()))
                .filter(page -> !page.steps().isEmpty())
                .map(page -> dynamicTest(page.name(), () -> follow(page)));
    }

    private static void follow(Page page) throws IOException {
        Terminal terminal = user.terminal();
        for (Page.Step step : page.steps()) {
            if (step instanceof Page.Saved saved) {
                terminal.run("printf %s \"$2\" >\"$1\"", saved.file(), saved.text());
            } else if (step instanceof Page.Python python) {
                terminal.run("python -c \"$1\"", python.code());
            } else {
                type(page, (Page.Typed) step, terminal);
            }
        }
        Known known = RESULTS.get(page.name());
        if (known != null) {
            Path summary = user.home().resolve(known.run()).resolve("summary.csv");
            assertThat(Invocation.cell(summary, known.parameter(), "mean"))
                    .isCloseTo(known.value(), within(known.distance()));
        }
    }

    private static void type(Page page, Page.Typed typed, Terminal terminal) throws IOException {
        String command = typed.command();
        for (Elsewhere row : Elsewhere.all()) {
            if (row.covers(page, typed.command()) && (DATA.isEmpty() || !row.isLong())) {
                if (row.shortening().isEmpty()) {
                    return;
                }
                command += " " + row.shortening();
            }
        }
        // Several pages show the README's fit, and a reader has its result from the first.
        if (command.startsWith("./entromatch fit ")
                && !DONE.add(command)
                && typed.shown().isEmpty()) {
            return;
        }
        long start = System.nanoTime();
        Invocation result = terminal.run(command);
        System.out.printf("%5.1f s  %s: %s%n", (System.nanoTime() - start) / 1e9, page.name(), command);
        for (String line : typed.shown()) {
            assertThat((result.err() + result.out()).lines())
                    .as("%s prints %s", command, line)
                    .anyMatch(new ShownLine(line)::matches);
        }
    }
}
