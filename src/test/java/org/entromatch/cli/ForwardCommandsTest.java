package org.entromatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** simulate, synth, loglik and benchmark, as a user runs them. */
class ForwardCommandsTest {
    private static final Path EXAMPLES = Path.of(System.getProperty("entromatch.root"), "datasets", "examples");
    private static final String EYAM = EXAMPLES.resolve("eyam/model.em").toString();

    @TempDir
    Path folder;

    private record Result(int status, String out, String err) {}

    private static Result run(String... args) {
        var out = new StringWriter();
        var err = new StringWriter();
        return new Result(Main.run(new PrintWriter(out), new PrintWriter(err), args), out.toString(), err.toString());
    }

    @Test
    void simulatePrintsMomentsOrPaths() {
        assertThat(run("simulate", EYAM, "--times", "0:0.3:0.1", "--cov").out().lines())
                .hasSize(5)
                .startsWith("time,S.mean,I.mean,S.sd,I.sd,S.I.cov", "0,254,7,0,0,0")
                .last()
                .asString()
                .startsWith("0.3,");
        assertThat(run("simulate", EYAM, "--times", "0,1", "--method", "ssa", "--runs", "2", "--paths")
                        .out()
                        .lines())
                .hasSize(5)
                .contains("run,time,S,I", "2,0,254,7");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--times 1:0:1 | STEP must be positive",
                "--times a,b | 'a' is not a number",
                "--times -1,2 | before the model's start",
                "--times 1 --paths | need --method ssa, leap or sde",
                "--times 1 --set beat=1 | beta",
                "--times 1 --rtol 0 | --rtol",
                "--times 0:1:1e-9 | limit"
            })
    void badFlagsAreNamed(String flags, String message) {
        Result result = run(Stream.concat(Stream.of("simulate", EYAM), Stream.of(flags.split(" ")))
                .toArray(String[]::new));
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains(message);
    }

    @Test
    void syntheticDataDoNotDependOnThreadsAndReadBack() throws IOException {
        String model = EXAMPLES.resolve("repressilator/model.em").toString();
        String data = run("synth", model, "--times", "1,2", "--cells", "200", "--threads", "3")
                .out();
        assertThat(run("synth", model, "--times", "1,2", "--cells", "200", "--threads", "1")
                        .out())
                .isEqualTo(data)
                .hasLineCount(401);
        Result result = run(
                "loglik",
                model,
                Files.writeString(folder.resolve("d.csv"), data).toString(),
                "--gradient");
        assertThat(result.out()).contains("\"snapshot\"", "\"lambda\"");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "eyam",
                "boarding-school",
                "lynx-hare",
                "repressilator",
                "van-der-pol",
                "predator-prey",
                "gene-expression"
            })
    void everyExampleHasALikelihood(String name) {
        Path example = EXAMPLES.resolve(name);
        Result result = run(
                "loglik",
                example.resolve("model.em").toString(),
                example.resolve("data.csv").toString(),
                "--gradient");
        assertThat(result.status()).as(result.err()).isZero();
        assertThat(result.err()).doesNotContain("warning");
    }

    @Test
    void benchmarkCopiesADesignAndKeepsItsFolder() throws IOException {
        String[] args = {
            "benchmark",
            EYAM,
            "--like",
            EXAMPLES.resolve("eyam/data.csv").toString(),
            "--replicates",
            "3",
            "--methods",
            "lna,em-corrected",
            "--sampler",
            "laplace",
            "--out",
            folder.toString()
        };
        assertThat(run(args).status()).isZero();
        assertThat(Files.readAllLines(folder.resolve("recovery.csv")))
                .hasSize(5)
                .first()
                .asString()
                .startsWith("method,parameter,truth,bias,rmse,coverage90,width90,seconds");
        assertThat(run(args).status()).isEqualTo(2);
    }
}
