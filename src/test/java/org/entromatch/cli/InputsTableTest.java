package org.entromatch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Inputs that come in a table of their own. */
class InputsTableTest {
    private static final String RISING =
            "param k = 1 ~ normal(0, 10)\ninput u = 0 linear\nstate x = 0\nd(x) = k*u*dt\nobserve y ~ normal(x, 0.5)\n";

    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text.replace('|', '\n'));
    }

    /** The input is {@code t + 2}, so x is k times 2.5 and 6 at the rows, and 10.5 a unit later. */
    @Test
    void aRunFolderKeepsTheTableAndPredictsWithIt() throws IOException {
        Path run = folder.resolve("run");
        Path inputs = file("inputs.csv", "time,u|-2,0|4,6");
        Invocation.of(
                        "fit",
                        file("model.em", RISING),
                        file("data.csv", "time,y|1,5|2,12"),
                        "--inputs",
                        inputs,
                        "--no-report",
                        "--out",
                        run)
                .succeeded();
        Files.delete(inputs);
        double k = 4 * 84.5 / (4 * 42.25 + 0.01);
        assertThat(Invocation.cell(run.resolve("summary.csv"), "k", "best")).isCloseTo(k, within(1e-4));
        Path predicted = file(
                "predicted.csv",
                Invocation.of("predict", run, "--times", "3").succeeded().out());
        assertThat(Invocation.cell(predicted, "3", "mean")).isCloseTo(10.5 * k, within(0.3));
    }

    @Test
    void aTableThatNamesNoInputIsRefused() throws IOException {
        Invocation refused = Invocation.of(
                "loglik",
                file("model.em", RISING),
                file("data.csv", "time,y|1,5"),
                "--inputs",
                file("inputs.csv", "time,v|0,1"));
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains("inputs.csv", "names no input");
    }

    /** Each layer is Poisson, so its rate has a gamma posterior. The files list the cells in different orders. */
    @Test
    void layersAndDepthsAreMatchedByTheCellsNames() throws IOException {
        Path model = file(
                "model.em",
                "param a = 1 ~ gamma(2, 0.5)|param b = 1 ~ gamma(2, 0.5)|input depth = 1|start steady|state U = 0|state S = 0|"
                        + "-> U; a|U -> ; U|-> S; b|S -> ; S|observe u ~ binomial(U, depth)|observe s ~ binomial(S, depth)");
        Path run = folder.resolve("run");
        Invocation.of(
                        "batch",
                        model,
                        "--matrix",
                        "u=" + file("u.csv", "gene,p,q,r|Actb,1,NA,4"),
                        "--matrix",
                        "s=" + file("s.csv", "gene,r,p,q|Actb,NA,2,3"),
                        "--inputs",
                        file("cells.csv", "Depths|cell,depth|q,0.5|r,0.8|p,0.2"),
                        "--only",
                        "Actb",
                        "--no-report",
                        "--out",
                        run)
                .succeeded();
        Path summary = run.resolve("summary.csv");
        assertThat(Invocation.cell(summary, "a", "mean"))
                .isCloseTo(7 / 1.5, within(4 * Invocation.cell(summary, "a", "mcse")));
        assertThat(Invocation.cell(summary, "b", "mean"))
                .isCloseTo(7 / 1.2, within(4 * Invocation.cell(summary, "b", "mcse")));
    }
}
