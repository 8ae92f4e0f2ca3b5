package org.entromatch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PredictCommandTest {
    @TempDir
    private static Path scratch;

    private static Path folder;
    private static double rate;

    @BeforeAll
    static void fit() throws IOException {
        Path model = Files.writeString(
                scratch.resolve("model.em"),
                """
                param k = 10 ~ lognormal(2, 1)
                input u = 1
                state x = 0
                -> x; k*u
                observe y ~ normal(x, 2)
                """);
        Path data = Files.writeString(scratch.resolve("data.csv"), "time,u,y\n1,1,9\n1,1,13\n2,1,18\n2,1,23\n");
        folder = scratch.resolve("run");
        Invocation.of("fit", model, data, "--out", folder, "--sampler", "laplace", "--draws", 100, "--correct", "off")
                .succeeded();
        rate = Invocation.cell(folder.resolve("summary.csv"), "k", "mean");
    }

    /** The observable's columns at the one time. */
    private static ToDoubleFunction<String> predict(Object... flags) {
        List<String> lines = Invocation.of(Stream.concat(Stream.of("predict", folder), Arrays.stream(flags))
                        .toArray())
                .succeeded()
                .out()
                .lines()
                .toList();
        assertThat(lines).hasSize(3);
        return column -> Double.parseDouble(
                lines.get(1).split(",", -1)[List.of(lines.get(0).split(",", -1)).indexOf(column)]);
    }

    @Test
    void infusesADoseAfterAFitToInfusions() throws IOException {
        Path model = Files.writeString(
                scratch.resolve("dosed.em"),
                "param s = 1 ~ lognormal(0, 1)\nstate x = 0\non AMT: x = x + AMT\nobserve DV ~ normal(x, s)\n");
        Path data = Files.writeString(scratch.resolve("doses.csv"), "TIME,AMT,RATE,DV\n0,8,2,.\n1,.,.,3\n5,.,.,7\n");
        Path run = scratch.resolve("infused");
        Invocation.of("fit", model, data, "--out", run, "--sampler", "laplace", "--draws", 100)
                .succeeded();

        String printed = Invocation.of("predict", run, "--times", 3, "--input", "AMT=0:5,1:20", "--input", "DUR=1:8")
                .succeeded()
                .out();
        assertThat(Double.parseDouble(printed.lines().toList().get(1).split(",", -1)[3]))
                .isCloseTo(5 + 20 * 2 / 8.0, withinPercentage(0.001));
        assertThat(Invocation.of("predict", run, "--times", 3, "--input", "AMT=0:5,1:20", "--input", "DUR=0:8,1:8")
                        .err())
                .contains("more infusions run at once");
    }

    @Test
    void simulatesPathsAfterACorrection() throws IOException {
        Path model = Files.writeString(
                scratch.resolve("bursts.em"),
                "param b = 5 ~ lognormal(1, 1)\nstart steady\nstate M = 0\n-> geometric(b) M; 1\nM -> ; M\nobserve y = M");
        Path data = Files.writeString(scratch.resolve("moments.csv"), "time,n,y.mean,y.var\n0,20000,5,30\n");
        Path run = scratch.resolve("corrected");
        Invocation.of("fit", model, data, "--out", run, "--no-report").succeeded();

        assertThat(Invocation.of("predict", run, "--times", 1).succeeded().err())
                .contains("Simulated by ssa");
    }

    /** The input's integral is 2 + 3. */
    @Test
    void passesOnItsInputsAndValues() {
        assertThat(predict("--times", 5, "--set", "u=2", "--input", "u=1:3,2:0", "--draws", 400)
                        .applyAsDouble("mean"))
                .isCloseTo(5 * rate, withinPercentage(0.001));
    }

    @ParameterizedTest
    @CsvSource({"--input, v=0:1, no input 'v'", "--input, u=3, TIME:VALUE", "--set, q=1, 'q'", "--draws, 0, --draws"})
    void refusesBadInput(String flag, String value, String message) {
        Invocation result = Invocation.of("predict", folder, "--times", 1, flag, value);

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains(message);
    }
}
