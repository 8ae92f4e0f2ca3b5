package org.entromatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NetworkCommandTest {
    private static final String PAIR =
            """
            state u ~ normal(0.5, 0.2)
            state v ~ normal(0.5, 0.2)
            d(u) = 0.2*(0.5 - u)*dt + 0.15*dW(a)
            d(v) = (1/(1 + (u/0.5)^4) - v)*dt + 0.05*dW(b)
            observe first ~ normal(u, 0.03)
            observe other ~ normal(v, 0.03)
            """;

    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private Path data(String first, String second) throws IOException {
        String table = Invocation.of("synth", file("pair.em", PAIR), "--times", "0:12:1", "--cells", 8, "--tracked")
                .succeeded()
                .out();
        return file("pair.csv", table.replace("first", first).replace("other", second));
    }

    @Test
    void findsAnEdgeScoresItAndWritesAModelThatFitTakes() throws IOException {
        Path out = folder.resolve("out");
        Path truth = file("truth.csv", "lac-I,dt\n");
        Invocation run = Invocation.of("network", data("lac-I", "dt"), "--truth", truth, "--sweeps", 100, "--out", out)
                .succeeded();
        assertThat(run.out()).containsPattern("lac-I +dt +1.00 +represses").contains("AUPR 1.000");
        assertThat(Invocation.cell(out.resolve("edges.csv"), "lac-I", "sign")).isEqualTo(-1);
        assertThat(Invocation.cell(out.resolve("edges.csv"), "lac-I", "strength"))
                .isBetween(0.7, 1.3);
        assertThat(Invocation.cell(out.resolve("edges.csv"), "dt", "probability"))
                .isLessThan(0.5);
        assertThat(Files.readString(out.resolve("figures/network.svg"))).contains(">lac-I<", "represses");

        Path fitted = folder.resolve("fitted");
        Invocation.of(
                        "fit",
                        out.resolve("network.em"),
                        out.resolve("data.csv"),
                        "--sampler",
                        "none",
                        "--starts",
                        1,
                        "--correct",
                        "off",
                        "--out",
                        fitted)
                .succeeded();
        assertThat(Invocation.cell(fitted.resolve("summary.csv"), "w_lac_I_dt", "best"))
                .isBetween(-1.6, -0.6);
    }

    @Test
    void givesTheSameBytesOnAnyNumberOfThreadsAndKeepsNamesAsText() throws IOException {
        Path data = data("=1+1", "<b>x</b>");
        for (int threads : new int[] {1, 3}) {
            Invocation.of(
                            "network",
                            data,
                            "--perturbed",
                            "2.5:6",
                            "--sweeps",
                            20,
                            "--threads",
                            threads,
                            "--out",
                            folder.resolve("out" + threads))
                    .succeeded();
        }
        for (String name : List.of("edges.csv", "network.em", "data.csv", "report.html")) {
            assertThat(folder.resolve("out1/" + name)).hasSameBinaryContentAs(folder.resolve("out3/" + name));
        }
        assertThat(Files.readString(folder.resolve("out1/edges.csv")))
                .contains("'=1+1")
                .doesNotContain("\n=1+1", ",=1+1");
        assertThat(Files.readString(folder.resolve("out1/figures/network.svg"))).doesNotContain("<b>");
        assertThat(Files.readString(folder.resolve("out1/report.html")))
                .contains("&lt;b&gt;x")
                .doesNotContain("<b>x");
        Invocation.of("loglik", folder.resolve("out1/network.em"), folder.resolve("out1/data.csv"))
                .succeeded();
    }

    @Test
    void neverReplacesItsOwnInput() throws IOException {
        Path data = Files.move(data("a", "b"), folder.resolve("data.csv"));
        Invocation run = Invocation.of("network", data, "--out", folder, "--overwrite");
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("would replace");
    }

    @ParameterizedTest
    @CsvSource({
        "--perturbed, 5, takes two times",
        "--perturbed, 5:1, must end after it starts",
        "--perturbed, 50:60, outside the measured times",
        "--knockout, a, takes a condition or cell and a gene",
        "--knockout, mutant=a, no condition or cell 'mutant'",
        "--knockout, 1=z, no gene 'z'",
        "--regulators, 0, must be above 0",
        "--sweeps, 1, must lie between"
    })
    void aWrongFlagIsExplainedBeforeAnythingIsWritten(String flag, String value, String message) throws IOException {
        Path data = file("short.csv", "cell,time,a,b\n1,0,1,2\n1,1,2,1\n1,2,3,1\n1,3,2,2\n");
        Invocation run = Invocation.of("network", data, flag, value, "--out", folder.resolve("out"));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(flag, message);
        assertThat(folder.resolve("out")).doesNotExist();
    }
}
