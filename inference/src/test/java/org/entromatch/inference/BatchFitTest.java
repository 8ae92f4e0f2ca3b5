package org.entromatch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.entromatch.common.Estimate;
import org.entromatch.common.internal.Seeds;
import org.entromatch.datasets.ReadOptions;
import org.entromatch.forward.Model;
import org.entromatch.inference.result.GroupFit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BatchFitTest {
    private static final Model POISSON = Model.parse(
            "param k = 1 ~ gamma(2, 0.5)\nstart steady\nstate M = 0\n-> M; k\nM -> ; M\nobserve mrna = M", "m.em");
    private static final String MATRIX = "gene,a,b,c,d\n=1+1,0,3,NA,2\n../up,7,0,9,8\nbad,1,x,2,3\n";

    @TempDir
    Path folder;

    private static String estimates(Groups groups, int threads) {
        var text = new StringBuilder();
        BatchFit.job(groups, new FitOptions()).threads(threads).run().writeCsv(text);
        return text.toString();
    }

    private Groups matrix(String text) throws IOException {
        return Groups.ofMatrix(
                POISSON, Files.writeString(folder.resolve("counts.csv"), text), "mrna", OptionalDouble.empty());
    }

    @Test
    void eachGeneGetsItsConjugatePosteriorAndAFailureStopsNothing() throws IOException {
        Groups groups = matrix(MATRIX);
        List<GroupFit> fits = BatchFit.job(groups, new FitOptions()).run().rows();
        assertThat(fits).extracting(GroupFit::group).containsExactly("=1+1", "../up", "bad");
        Estimate k = fits.get(1).estimates().get(0);
        assertThat(k.mean()).isCloseTo((2 + 24) / (0.5 + 4), within(4 * k.mcse()));
        assertThat(fits.get(2).error()).contains("'x' is not a number");
        assertThat(Fit.job(groups.problem("../up"), new FitOptions()).run().estimates())
                .isEqualTo(fits.get(1).estimates());
    }

    @Test
    void theOrderOfGenesAndCellsAndTheThreadsDoNotMatter() throws IOException {
        assertThat(estimates(matrix("../up\t0\t8\t7\t9\n=1+1\t2\tNA\t0\t3\n"), 1)
                        .lines())
                .contains(estimates(matrix(MATRIX), 2).lines().limit(3).toArray(String[]::new))
                .anyMatch(line -> line.startsWith("'=1+1,"));
    }

    @Test
    void aBadValueInTheFirstGeneLosesNeitherThatGeneNorItsColumn() throws IOException {
        String clean = estimates(matrix("gene,a,b,c\ntwo,7,0,9\n"), 1);
        for (String first : List.of("one,about 3,1,2,", "one,3,1,oops,")) {
            Groups groups = matrix("gene,a,b,c,note\n" + first + "fine\ntwo,7,0,9,low\n");
            assertThat(groups.labels()).containsExactly("one", "two");
            assertThat(estimates(groups, 1))
                    .contains("is not a number")
                    .contains(clean.lines().toList().get(1));
        }
    }

    @Test
    void aSparseFolderReadsAsTheSameMatrix() throws IOException {
        Files.writeString(folder.resolve("features.tsv"), "ENS1\tone\tGene Expression\nENS2\ttwo\tGene Expression\n");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(folder.resolve("matrix.mtx.gz")))) {
            out.write("%%MatrixMarket matrix coordinate integer general\n% a, b\n2 3 3\n1 1 4\n2 1 1\n1 3 5\n"
                    .getBytes(StandardCharsets.UTF_8));
        }
        assertThat(estimates(Groups.ofMatrix(POISSON, folder, "mrna", OptionalDouble.empty()), 2))
                .isEqualTo(estimates(matrix(",0,1,2\none,4,0,5\ntwo,1,0,0\n"), 2));
    }

    @Test
    void aColumnSplitsATableWithoutTimes() throws IOException {
        Path file = Files.writeString(
                folder.resolve("long.csv"), "Gene;mrna\none;0\ntwo;1\none;4\ntwo;0\none;5\nlost;NA\n");
        List<GroupFit> fits = BatchFit.job(Groups.byColumn(POISSON, file, "gene", new ReadOptions()), new FitOptions())
                .run()
                .rows();
        Estimate k = fits.get(0).estimates().get(0);
        assertThat(k.mean()).isCloseTo((2 + 9) / (0.5 + 3), within(4 * k.mcse()));
        assertThat(fits).extracting(GroupFit::failed).containsExactly(false, false, true);
    }

    @Test
    void theCheckTellsPoissonCountsFromBurstyOnes() throws IOException {
        RandomGenerator random = Seeds.stream(1, 0);
        Function<Double, String> row = spread -> IntStream.range(0, 400)
                .mapToObj(cell -> String.valueOf(IntStream.range(0, 1000)
                        .filter(trial -> random.nextDouble() < (6 + spread * (cell % 2 * 2 - 1)) / 1000)
                        .count()))
                .collect(Collectors.joining(","));
        List<GroupFit> fits = BatchFit.job(
                        matrix("even," + row.apply(0.0) + "\nsplit," + row.apply(3.0)), new FitOptions())
                .run()
                .rows();
        assertThat(fits.get(0).fitP()).isGreaterThan(0.01);
        assertThat(fits.get(1).fitP()).isLessThan(1e-6);
    }
}
