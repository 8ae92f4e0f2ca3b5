package org.entromatch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.entromatch.inference.Fit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The fixture was written by the first release of format 1. Never make it again: every later version must open it. */
class FormatOneTest {
    private static final Path FIXTURE = Runs.ROOT.resolve("src/test/resources/format-1");

    @TempDir
    Path folder;

    private Path run;

    @BeforeEach
    void copy() throws IOException {
        run = folder.resolve("run");
        try (Stream<Path> files = Files.walk(FIXTURE)) {
            for (Path file : files.toList()) {
                Files.copy(file, run.resolve(FIXTURE.relativize(file)));
            }
        }
    }

    @Test
    void theLibraryReadsAllOfIt() throws IOException {
        Fit fit = Fit.open(run);
        assertThat(fit.estimate("beta").mean()).isCloseTo(0.0201, within(5e-5));
        assertThat(fit.draws("alpha")).hasDimensions(2, 60);
        fit.save(folder.resolve("again"));
        Results.of(run).forEach((name, text) -> {
            if (name.endsWith(".csv") && !name.contains("original")) {
                assertThat(folder.resolve("again").resolve(name)).hasSameTextualContentAs(run.resolve(name));
            }
        });
    }

    @Test
    void reportDrawsIt() {
        Invocation.of("report", run).succeeded();
        assertThat(run.resolve("report.html")).content().contains("Fit of beta, alpha", "The model fits");
        assertThat(run.resolve("figures/innovations.svg")).exists();
        assertThat(run.resolve("stan/chain-2.csv")).exists();
    }

    @Test
    void predictTakesItsDraws() {
        assertThat(Invocation.of("predict", run, "--times", "1").succeeded().out())
                .containsPattern("(?m)^1,susceptible,\\w+,(19|20)\\d\\.");
    }

    @Test
    void compareTakesItsInputs() throws IOException {
        Path model = Files.copy(run.resolve("inputs/model.em"), folder.resolve("plague.em"));
        Path rival = Files.writeString(
                folder.resolve("rival.em"), Files.readString(model).replace("alpha*I", "alpha*I^2"));
        Invocation.of(
                        "compare",
                        run.resolve("inputs/data.csv"),
                        model,
                        rival,
                        "--draws",
                        50,
                        "--correct",
                        "off",
                        "--out",
                        folder.resolve("both"))
                .succeeded();
        assertThat(Invocation.cell(folder.resolve("both/compare.csv"), "plague", "probability"))
                .isGreaterThan(0.5);
    }

    @Test
    void aNewerFormatIsNamed() throws IOException {
        Files.writeString(run.resolve("run.json"), "{\"format\": 2, \"all else\": \"has changed\"}");
        for (Invocation refused : List.of(Invocation.of("report", run), Invocation.of("predict", run, "--times", 1))) {
            assertThat(refused.status()).isEqualTo(2);
            assertThat(refused.err()).contains("has format 2", "newer version");
        }
    }
}
