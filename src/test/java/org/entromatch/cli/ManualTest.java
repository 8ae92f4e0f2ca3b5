package org.entromatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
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
