package org.entromatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class ManualTest {
    @Test
    void findsCommandsInEveryFormAndNothingElse() {
        Page page = Page.parse(
                "page",
                """
                Use `fit`, as `./entromatch fit MODEL DATA`, after `mvn
                verify`.

                    tar -xf a \\
                        -C b
                    some/script

                    dm/dt = <f>

                Save this as `a.em`:

                ```
                state x = 1
                ```

                ```
                param k = `1`
                ./entromatch data a
                ```

                ```console
                $ ls
                a.em
                ...
                $ pwd
                ```

                ```sh
                # Why not.
                other --flag
                ```

                ```python
                import entromatch
                ```
                """);
        assertThat(page.commands())
                .containsExactly(
                        "mvn verify",
                        "tar -xf a \\\n        -C b",
                        "some/script",
                        "./entromatch data a",
                        "ls",
                        "pwd",
                        "other --flag");
        assertThat(page.steps())
                .hasSize(9)
                .contains(
                        new Page.Saved("a.em", "state x = 1\n"),
                        new Page.Typed("ls", List.of("a.em")),
                        new Page.Python("import entromatch\n"));
    }

    @Test
    void everyLinkLeadsToAFileAndItsHeading() throws IOException {
        for (Page page : Page.all()) {
            Path file = Runs.ROOT.resolve(page.name());
            for (MatchResult link : Pattern.compile("]\\(([^):#]*)(?:#([^)]+))?\\)")
                    .matcher(Files.readString(file))
                    .results()
                    .toList()) {
                Path target = link.group(1).isEmpty() ? file : file.resolveSibling(link.group(1));
                assertThat(target).as("%s in %s", link.group(), page.name()).exists();
                if (link.group(2) != null) {
                    assertThat(anchors(target))
                            .as("%s in %s", link.group(), page.name())
                            .contains(link.group(2));
                }
            }
        }
    }

    private static List<String> anchors(Path page) throws IOException {
        return Files.readAllLines(page).stream()
                .filter(line -> line.startsWith("#"))
                .map(line -> line.toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\w -]", "")
                        .strip()
                        .replace(' ', '-'))
                .toList();
    }

    @Test
    void whatIsLeftToOthersIsInTheManualAndHasARunner() throws IOException {
        List<Page> pages = Page.all();
        assertThat(Elsewhere.all())
                .filteredOn(row -> Files.exists(Runs.ROOT.resolve(row.page())))
                .isNotEmpty()
                .allSatisfy(row -> {
                    assertThat(Runs.ROOT.resolve(row.runner())).isRegularFile();
                    assertThat(pages.stream().flatMap(page -> page.commands().stream()
                                    .filter(command -> row.covers(page, command))))
                            .as("commands for %s", row)
                            .isNotEmpty();
                });
    }
}
