package org.entromatch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProfileCommandTest {
    @TempDir
    private Path scratch;

    private Invocation profile(String parameters, String signal, Object... flags) throws IOException {
        Path model = Files.writeString(
                scratch.resolve("model.em"), parameters + "\nstate x = 0\nobserve y ~ normal(" + signal + ", 1)\n");
        Path data = Files.writeString(scratch.resolve("data.csv"), "time,y\n1,4\n2,7\n3,7\n");
        return Invocation.of(
                Stream.concat(Stream.of("profile", model, data, "--out", scratch.resolve("out")), Arrays.stream(flags))
                        .toArray());
    }

    private double interval(String parameter, String column) throws IOException {
        return Invocation.cell(scratch.resolve("out/intervals.csv"), parameter, column);
    }

    @Test
    void writesTheIntervalsAtTheLevelAskedFor() throws IOException {
        Invocation result =
                profile("param a = 1 ~ uniform(0, 5.5)", "a", "--level", 0.9).succeeded();

        assertThat(result.err()).contains("a is bounded only from below");
        assertThat(interval("a", "lower")).isCloseTo(6 - Math.sqrt(0.25 + 2.70554 / 3), within(3e-3));
        assertThat(interval("a", "upper")).isEqualTo(5.5);
    }

    @ParameterizedTest
    @CsvSource({"--level, 95", "--parameter, z"})
    void refusesBadInput(String flag, String value) throws IOException {
        Invocation result = profile("param a = 1 ~ normal(0, 10)", "a", flag, value);

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains(value);
    }
}
