package org.entromatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExploringTest {
    private static final String TOGGLE =
            "param a = 40\nparam n = 2\nstate u = 30\nstate v = 2\n-> u; a/(1 + (v/10)^n)\n-> v; a/(1 + (u/10)^n)\nu -> ; u\nv -> ; v\n";

    @TempDir
    Path folder;

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    private int run(String command, String... options) throws IOException {
        Path model = Files.writeString(folder.resolve("toggle.em"), TOGGLE);
        String[] args = Stream.concat(Stream.of(command, model.toString()), Arrays.stream(options))
                .toArray(String[]::new);
        return Main.run(new PrintWriter(out), new PrintWriter(err), args);
    }

    @Test
    void stabilityWarnsOfASwitch() throws IOException {
        assertThat(run("stability")).isZero();
        assertThat(out.toString()).contains("1,stable node,2.679491924,37.32050808,-0.5,[-0.5 -1.5]", "3,saddle");
        assertThat(err.toString()).contains("warning: 2 fixed points are stable");
    }

    @Test
    void scanWritesTablesAndHeatMaps() throws IOException {
        assertThat(run("scan", "--grid", "a=5:50:4", "--grid", "n=1:3:3", "--runs", "50", "--out", folder.toString()))
                .isZero();
        assertThat(Files.readAllLines(folder.resolve("scan.csv")))
                .hasSize(13)
                .first()
                .isEqualTo("a,n,class,stable_points,growth_rate,u.mean,v.mean,u.sd,v.sd");
        assertThat(folder.resolve("spot-checks.csv")).content().contains("next to");
        assertThat(folder.resolve("figures/regimes.svg")).content().contains(">multistable<");
        assertThat(folder.resolve("figures/moments.png")).isNotEmptyFile();
    }

    @Test
    void scanNamesAnUnknownParameter() throws IOException {
        assertThat(run("scan", "--grid", "alpha=5:50:4")).isEqualTo(2);
        assertThat(err.toString()).contains("alpha");
    }

    @Test
    void checkEndsWithItsConclusion() throws IOException {
        assertThat(run("check", "--times", "0:4:1", "--runs", "200", "--out", folder.toString()))
                .isZero();
        assertThat(Files.readAllLines(folder.resolve("check.csv")))
                .hasSize(3)
                .first()
                .isEqualTo("method,mean_error,sd_ratio,ks");
        assertThat(out.toString().strip()).endsWith("one Gaussian can follow only one of them.");
        for (String name : List.of("paths", "moments", "histograms", "mahalanobis")) {
            assertThat(folder.resolve("figures/" + name + ".png")).isNotEmptyFile();
        }
    }
}
