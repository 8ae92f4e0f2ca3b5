package org.entromatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.entromatch.common.internal.Seeds;

/** Small fits for the tests of reports and notebooks. */
final class Runs {
    static final Path ROOT = Path.of(System.getProperty("entromatch.root"));
    static final String MARKUP = "<b>$x^$ & </svg>";

    private Runs() {}

    /** Runs a command that must succeed, and returns what it said on standard error. */
    static String run(Object... arguments) {
        StringWriter err = new StringWriter();
        int status = Main.run(
                new PrintWriter(new StringWriter()),
                new PrintWriter(err),
                Arrays.stream(arguments).map(Object::toString).toArray(String[]::new));
        assertThat(status).as(err.toString()).isZero();
        return err.toString();
    }

    static Path eyam(Path folder, String... options) {
        Path example = ROOT.resolve("datasets/examples/eyam");
        return fit(example.resolve("model.em"), example.resolve("data.csv"), folder, options);
    }

    /** Snapshots, with names that are markup, formulas, indexed, not Latin, or taken by other tools. */
    static Path odd(Path folder, String... options) throws IOException {
        Files.createDirectories(folder);
        Path model = Files.writeString(
                folder.resolve("odd.em"),
                """
                # <script>alert(1)</script>
                for i in 0..0 { param k[i] = 5 ~ lognormal(1, 1) }
                param λ = 1 ~ lognormal(0, 1)
                param chain = 0.5 ~ halfnormal(1)
                let level = k[0]/λ
                state x = 0
                d(x) = (k[0] - λ*x)*dt + chain*dW(a)
                observe y ~ normal(x, 0.1)
                """);
        StringBuilder rows = new StringBuilder("condition,time,y\n");
        RandomGenerator random = Seeds.stream(1, 0);
        for (int row = 0; row < 120; row++) {
            int time = 1 + row % 3;
            rows.append(row < 60 ? "=1+1" : MARKUP)
                    .append(',')
                    .append(time)
                    .append(',')
                    .append(5 * (1 - Math.exp(-time)) + 0.36 * random.nextGaussian())
                    .append('\n');
        }
        return fit(model, Files.writeString(folder.resolve("odd.csv"), rows), folder, options);
    }

    /** So many rows of tracked cells that the fewest predictions are kept. */
    static Path tracks(Path folder) throws IOException {
        Files.createDirectories(folder);
        Path model = Files.writeString(
                folder.resolve("level.em"), "param k = 1 ~ normal(0, 10)\nstate x = k\nobserve y ~ normal(x, 1)\n");
        StringBuilder rows = new StringBuilder("cell,time,y\n");
        RandomGenerator random = Seeds.stream(1, 0);
        for (int row = 0; row < 1000; row++) {
            rows.append(row / 20 + "," + row % 20 + "," + random.nextGaussian() + "\n");
        }
        return fit(model, Files.writeString(folder.resolve("level.csv"), rows), folder, "--no-report");
    }

    private static Path fit(Path model, Path data, Path folder, String... options) {
        run(Stream.concat(Stream.of("fit", model, data, "--overwrite", "--out", folder), Arrays.stream(options))
                .toArray());
        return folder;
    }
}
