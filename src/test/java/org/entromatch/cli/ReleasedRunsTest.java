package org.entromatch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.entromatch.common.Verdict;
import org.entromatch.inference.Fit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The fixtures were written by the build of commit 695066b. Never make them again: every later version must open them.
 */
class ReleasedRunsTest {
    private static final Path FIXTURES = Runs.ROOT.resolve("src/test/resources/format-1-695066b");

    @TempDir
    Path folder;

    @BeforeEach
    void copy() throws IOException {
        try (Stream<Path> files = Files.walk(FIXTURES)) {
            for (Path file : files.skip(1).toList()) {
                Files.copy(file, folder.resolve(FIXTURES.relativize(file)));
            }
        }
    }

    private Invocation resume(String run, String flags) {
        Path inputs = folder.resolve("corrected/inputs");
        Stream<Object> start =
                Stream.of("fit", inputs.resolve("model.em"), inputs.resolve("data.csv"), "--out", folder.resolve(run));
        return Invocation.of(Stream.concat(
                        start,
                        Stream.of(("--resume --chains 2 --draws 50 --no-report --no-predictive " + flags).split(" ")))
                .toArray());
    }

    @ParameterizedTest
    @ValueSource(strings = {"corrected", "petab"})
    void opensWhole(String name) throws IOException {
        Path run = folder.resolve(name);
        Fit.open(run).save(folder.resolve("again"));
        ObjectMapper json = new ObjectMapper();
        for (String part : List.of("settings", "details", "warnings", "optima", "verdict")) {
            assertThat(json.readTree(folder.resolve("again/run.json").toFile()).get(part))
                    .isEqualTo(json.readTree(run.resolve("run.json").toFile()).get(part));
        }
        for (String table : List.of("summary.csv", "draws.csv", "sampler.csv", "starts.csv")) {
            assertThat(folder.resolve("again").resolve(table)).hasSameTextualContentAs(run.resolve(table));
        }
        Invocation.of("report", run).succeeded();
        Invocation.of("predict", run, "--times", 1).succeeded();
    }

    @Test
    void givesItsCorrectionAsTypedRecords() {
        Fit fit = Fit.open(folder.resolve("corrected"));
        assertThat(fit.verdict()).isEqualTo(Verdict.CORRECTED);
        assertThat(fit.shifts().get(0).sdAfter()).isCloseTo(0.22, within(0.005));
        assertThat(fit.logEvidence()).hasValueCloseTo(-108.65, within(0.005));
    }

    @Test
    void aFinishedRunIsFinishedAlready() {
        assertThat(resume("corrected", "--sampler smc --correct on --set bursts=3")
                        .succeeded()
                        .err())
                .contains("is finished already");
    }

    @Test
    void anInterruptedRunBeginsAgainThoughItsDataNowReadOtherwise() throws IOException {
        Path data = folder.resolve("corrected/inputs/data.csv");
        List<String> lines = Files.readAllLines(data);
        Files.write(data, lines.subList(0, lines.size() - 1));
        assertThat(resume("interrupted", "--sampler laplace --starts 1 --correct off")
                        .succeeded()
                        .err())
                .contains("begins again");
    }

    @Test
    void anInterruptedRunSaysThatItBeginsAgain() {
        assertThat(resume("interrupted", "--sampler laplace --starts 2 --correct off")
                        .err())
                .contains("it was begun with --starts 1, not with --starts 2.");
        assertThat(resume("interrupted", "--sampler laplace --starts 1 --correct off")
                        .succeeded()
                        .err())
                .contains("begins again");
        assertThat(folder.resolve("interrupted/run.json")).exists();
    }
}
