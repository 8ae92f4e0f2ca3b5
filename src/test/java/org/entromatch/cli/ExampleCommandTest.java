package org.entromatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ExampleCommandTest {
    private static final Path EXAMPLES = Runs.ROOT.resolve("datasets/examples");

    @TempDir
    Path folder;

    static List<String> names() throws IOException {
        try (Stream<Path> folders = Files.list(EXAMPLES)) {
            return folders.map(example -> example.getFileName().toString()).toList();
        }
    }

    @Test
    void listsEveryExampleWithItsTitle() throws IOException {
        List<String> rows = Invocation.of("example")
                .succeeded()
                .out()
                .lines()
                .takeWhile(row -> !row.isEmpty())
                .toList();
        assertThat(rows).map(row -> row.split(" ", -1)[0]).containsExactlyInAnyOrderElementsOf(names());
        assertThat(rows.get(0)).endsWith(" The plague in Eyam, 1666");
    }

    @ParameterizedTest
    @MethodSource("names")
    void aCopyStandsAlone(String name) throws IOException {
        Path copy = folder.resolve("new/" + name);
        String said = Invocation.of("example", name, "--out", copy).succeeded().out();
        Path original = EXAMPLES.resolve(name);
        assertThat(copy.resolve("model.em")).hasSameBinaryContentAs(original.resolve("model.em"));
        assertThat(Files.readString(copy.resolve("README.md"))).doesNotContain("../", "datasets/", "./entromatch");
        if (Files.exists(original.resolve("data.csv"))) {
            assertThat(copy.resolve("data.csv")).hasSameBinaryContentAs(original.resolve("data.csv"));
            assertThat(said).contains(" fit " + copy.resolve("model.em"));
        } else {
            assertThat(said).contains("not bundled").doesNotContain(" fit " + copy);
        }
    }

    @Test
    void copiesNothingWhereOneFileWouldBeReplaced() throws IOException {
        Path own = Files.writeString(folder.resolve("data.csv"), "mine");
        Invocation refused = Invocation.of("example", "eyam", "--out", folder);
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains(own + " exists already");
        assertThat(own).hasContent("mine");
        assertThat(folder).isDirectoryNotContaining(file -> !file.equals(own));

        Invocation ontoAFile = Invocation.of("example", "eyam", "--out", own);
        assertThat(ontoAFile.status()).isEqualTo(2);
        assertThat(own).hasContent("mine");
    }

    @Test
    void anUnknownNameGetsTheChoices() {
        Invocation refused = Invocation.of("example", "eyem", "--out", folder);
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains("no example 'eyem'", "eyam, boarding-school");
        assertThat(folder).isEmptyDirectory();
    }
}
