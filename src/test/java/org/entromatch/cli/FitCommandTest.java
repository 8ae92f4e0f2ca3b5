package org.entromatch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.PipedReader;
import java.io.PipedWriter;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FitCommandTest {
    private static final String EYAM =
            """
            param beta  = 0.02 ~ loguniform(1e-4, 1)
            param alpha = 3    ~ loguniform(0.01, 100)
            state S = 254
            state I = 7
            S + I -> 2 I; beta*S*I
            I -> ; alpha*I
            observe s = S
            observe i = I
            """;

    @TempDir
    Path folder;

    private Path model;
    private Path data;
    private Path out;

    @BeforeEach
    void writeInputs() throws IOException {
        model = Files.writeString(folder.resolve("model.em"), EYAM);
        data = Files.writeString(
                folder.resolve("data.csv"),
                "time,s,i\n0,254,7\n0.5,235,14\n1,201,22\n1.5,153,29\n2,121,20\n2.5,110,8\n3,97,8\n4,83,0\n");
        out = folder.resolve("run");
    }

    private Invocation fit(String flags) {
        Stream<Object> fixed = Stream.of("fit", model, data, "--correct", "off", "--out", out);
        return Invocation.of(Stream.concat(fixed, Stream.of(flags.split(" "))).toArray());
    }

    @Test
    void eyamAgreesWithTheMasterEquationOnAnyNumberOfThreads() throws IOException {
        Invocation fit = fit("--threads 1").succeeded();
        assertThat(fit.out()).contains("beta", "alpha", "Converged.", "starts found the best optimum");
        assertThat(fit.err()).doesNotContain("warning", "\r");
        Path summary = out.resolve("summary.csv");
        assertThat(Invocation.cell(summary, "beta", "mean")).isCloseTo(0.0197, within(0.4 * 0.0018));
        assertThat(Invocation.cell(summary, "alpha", "mean")).isCloseTo(3.22, within(0.4 * 0.29));
        assertThat(Invocation.cell(summary, "alpha", "sd")).isCloseTo(0.29, withinPercentage(15));
        assertThat(out.resolve("run.json")).content().contains("\"verdict\": \"unchecked\"", "\"sampling_seconds\"");

        String draws = Files.readString(out.resolve("draws.csv"));
        assertThat(fit("--threads 3 --overwrite").out()).isEqualTo(fit.out());
        assertThat(out.resolve("draws.csv")).hasContent(draws);
    }

    @Test
    void bothOptimisersFindTheSameGreatestLikelihood() throws IOException {
        fit("--sampler none --objective likelihood").succeeded();
        double best = Invocation.cell(out.resolve("summary.csv"), "beta", "best");
        fit("--sampler none --objective likelihood --optimizer nelder-mead --random-starts --overwrite")
                .succeeded();
        assertThat(Invocation.cell(out.resolve("summary.csv"), "beta", "best")).isCloseTo(best, withinPercentage(0.01));
    }

    @Test
    void swappedFilesAreNamedAsSuch() {
        Invocation fit = Invocation.of("fit", data, model, "--out", out);
        assertThat(fit.status()).isEqualTo(2);
        assertThat(fit.err()).contains("the model comes before the data");
    }

    @Test
    void aTakenFolderIsRefusedBeforeAnyWork() throws IOException {
        Path kept = Files.writeString(Files.createDirectory(out).resolve("summary.csv"), "mine");
        Files.writeString(model, "not a model");
        Invocation fit = fit("--seed 1");
        assertThat(fit.status()).isEqualTo(2);
        assertThat(fit.err()).contains("already holds summary.csv");
        assertThat(kept).hasContent("mine");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"--draws 0", "--chains 0", "--starts 0", "--warmup -1", "--method ssa", "--sampler smc --draws 5"
            })
    void badFlagsAreNamed(String flags) {
        Invocation fit = fit(flags);
        assertThat(fit.status()).isEqualTo(2);
        assertThat(fit.err()).contains(flags.substring(0, flags.indexOf(' ')));
        assertThat(out).doesNotExist();
    }

    @Test
    void impossibleDataAreANumericalFailureWithItsCause() throws IOException {
        Files.writeString(data, "time,s,i\n0,200,7\n1,190,8\n");
        Invocation fit = fit("--starts 2");
        assertThat(fit.status()).isEqualTo(3);
        assertThat(fit.err()).contains("any starting point", "At the model's own values");
        assertThat(out).doesNotExist();
    }

    @Test
    void theBarIsDrawnAndWiped() {
        var screen = new StringWriter();
        try (var bar = new ProgressBar(new PrintWriter(screen), true, Duration.ofSeconds(30))) {
            bar.report("sampling", 1, 3);
        }
        assertThat(screen.toString())
                .contains("[##########--------------------] 1/3")
                .matches("(?s).*\r +\r");
    }

    @Test
    void aLogGetsWholeLinesOfProgress() throws IOException {
        var pipe = new PipedWriter();
        try (var log = new BufferedReader(new PipedReader(pipe, 1 << 16));
                var bar = new ProgressBar(new PrintWriter(pipe), false, Duration.ofMillis(20))) {
            bar.report("sampling", 1, 3);
            assertThat(log.lines()
                            .filter(line -> !line.contains("working"))
                            .findFirst()
                            .orElseThrow())
                    .matches("After \\d+ s: sampling, 1 of 3.");
        }
    }
}
