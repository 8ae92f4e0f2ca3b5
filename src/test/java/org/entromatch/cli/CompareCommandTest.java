package org.entromatch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.MultivariateNormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompareCommandTest {
    private static final double[] VALUES = {0.1, 0.9, 0.4, 1.3, 0.7, -0.2, 1.1, 0.5};

    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private Path level(String name, String parameter) throws IOException {
        return file(
                name + ".em", "param m = " + parameter + "\nstate x = m\nd(x) = 0*dt\nobserve y ~ normal(x, 0.5)\n");
    }

    private Path levelData() throws IOException {
        return file(
                "data.csv",
                Arrays.stream(VALUES).mapToObj(y -> "1," + y + "\n").collect(Collectors.joining("", "time,y\n", "")));
    }

    private Invocation compare(Object... files) {
        Stream<Object> fixed = Stream.of("compare", "--overwrite", "--correct", "off", "--out", folder.resolve("out"));
        return Invocation.of(Stream.concat(fixed, Stream.of(files)).toArray());
    }

    private double cell(String model, String column) throws IOException {
        return Invocation.cell(folder.resolve("out/compare.csv"), model, column);
    }

    /** The values are jointly normal once their common level is integrated out. */
    private static double exactEvidence(double priorSd, double[] values) {
        double[][] covariance = new double[values.length][values.length];
        for (int i = 0; i < values.length; i++) {
            Arrays.fill(covariance[i], priorSd * priorSd);
            covariance[i][i] += 0.25;
        }
        return Math.log(new MultivariateNormalDistribution(new double[values.length], covariance).density(values));
    }

    private static double[] without(int left) {
        return IntStream.range(0, VALUES.length)
                .filter(i -> i != left)
                .mapToDouble(i -> VALUES[i])
                .toArray();
    }

    @Test
    void everyColumnMatchesItsClosedForm() throws IOException {
        compare(levelData(), level("zero", "0"), level("free", "0 ~ normal(0, 1)"))
                .succeeded();
        double free = exactEvidence(1, VALUES);
        double zero = exactEvidence(0, VALUES);
        assertThat(cell("free", "log_evidence_se")).isLessThan(0.05);
        assertThat(cell("free", "log_evidence")).isCloseTo(free, within(5 * cell("free", "log_evidence_se")));
        assertThat(cell("zero", "log_evidence")).isCloseTo(zero, within(1e-8));
        assertThat(cell("zero", "probability")).isCloseTo(1 / (1 + Math.exp(free - zero)), withinPercentage(5));
        double loo = IntStream.range(0, VALUES.length)
                .mapToDouble(i -> free - exactEvidence(1, without(i)))
                .sum();
        assertThat(cell("free", "elpd_loo")).isCloseTo(loo, within(0.15));
        double best = exactEvidence(0, Arrays.stream(VALUES).map(y -> y - 0.6).toArray());
        assertThat(cell("free", "aic")).isCloseTo(2 - 2 * best, within(1e-5));
        assertThat(cell("free", "bic")).isCloseTo(Math.log(VALUES.length) - 2 * best, within(1e-5));
    }

    @Test
    void warnsOnlyWhenAVaguePriorDecidesTheRanking() throws IOException {
        Invocation vague = compare(levelData(), level("zero", "0"), level("free", "0 ~ normal(0, 10000)"));
        assertThat(cell("zero", "probability")).isGreaterThan(0.9);
        assertThat(vague.err()).contains("hangs on how vague the priors are");
        assertThat(compare(levelData(), level("zero", "0"), level("free", "0 ~ normal(0, 1)"))
                        .succeeded()
                        .err())
                .doesNotContain("hangs");
    }

    @Test
    void refusesOtherObservablesEqualNamesAndUnknownValues() throws IOException {
        Path free = level("free", "0 ~ normal(0, 1)");
        Path other = file("other.em", Files.readString(free).replace("observe y", "observe z"));
        assertRefused(compare(levelData(), free, other), "other observes z");
        assertRefused(compare(levelData(), free, free), "Rename");
        assertRefused(compare(levelData(), free, "--set", "q=1"), "no model has");
    }

    private static void assertRefused(Invocation invocation, String message) {
        assertThat(invocation.status()).isEqualTo(2);
        assertThat(invocation.err()).contains(message);
    }

    private void assertPicks(Path truth, List<Path> models, String times) throws IOException {
        Path data = file(
                "data.csv",
                Invocation.of("synth", truth, "--times", times, "--cells", 40)
                        .succeeded()
                        .out());
        compare(Stream.concat(Stream.of(data, "--draws", 50, "--starts", 4), models.stream())
                        .toArray())
                .succeeded();
        assertThat(cell(truth.getFileName().toString().replace(".em", ""), "probability"))
                .isGreaterThan(0.9);
    }

    @Test
    void tellsConstantFromBurstyExpression() throws IOException {
        String shared =
                """
                param k = 20 ~ lognormal(3, 1)
                param g = 1 ~ lognormal(0, 1)
                state M = 0
                M -> ; g*M
                observe mrna ~ normal(M, 1)
                """;
        Path constant = file("constant.em", shared + "-> M; k\n");
        Path bursty = file(
                "bursty.em",
                shared
                        + """
                param on = 1 ~ lognormal(0, 0.5)
                param off = 2 ~ lognormal(0.5, 0.5)
                state G = 0
                -> G; on*(1 - G)
                G -> ; off*G
                -> M; 3*k*G
                """);
        assertPicks(constant, List.of(constant, bursty), "1:5:1");
        assertPicks(bursty, List.of(constant, bursty), "1:5:1");
    }

    @Test
    void findsTheRepressilatorsWiringAmongAllEight() throws IOException {
        List<Path> wirings = new ArrayList<>();
        for (int wiring = 0; wiring < 8; wiring++) {
            var text = new StringBuilder("param k = 0.5 ~ lognormal(-0.7, 1)\nparam g = 0.3 ~ lognormal(-1.2, 1)\n");
            for (int gene = 0; gene < 3; gene++) {
                int repressor = (gene + 1 + (wiring >> gene & 1)) % 3;
                text.append(
                        """
                        state r# ~ normal(1 - #, 0.3)
                        d(r#) = (k^2*exp(-r#)/(exp(2*r@) + k^2) - g)*dt + 0.2*dW(w#)
                        observe c# ~ lognormal(r#, 0.1)
                        """
                                .replace("#", "" + gene)
                                .replace("@", "" + repressor));
            }
            wirings.add(file("wiring" + wiring + ".em", text.toString()));
        }
        assertPicks(wirings.get(0), wirings, "2:10:2");
    }
}
