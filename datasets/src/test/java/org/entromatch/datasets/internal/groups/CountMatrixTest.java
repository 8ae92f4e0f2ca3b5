package org.entromatch.datasets.internal.groups;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.entromatch.common.InputException;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.network.Network;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CountMatrixTest {
    private static final Network COUNTED = observing("= M");
    private static final String BANNER = "%%MatrixMarket matrix coordinate integer general\n";
    private static final String ENTRIES = BANNER + "3 3 4\n1 1 4\n2 2 900\n3 1 1\n1 3 5\n";
    private static final String FEATURES =
            "E1\tone\tGene Expression\nCD3\tCD3\tAntibody Capture\nE2\ttwo\tGene Expression\n";
    private static final List<String> GENES = List.of("one [0.0, 4.0, 5.0]", "two [0.0, 0.0, 1.0]");

    @TempDir
    Path folder;

    private static Network observing(String law) {
        return Model.parse(
                        "param k = 1\nstart steady\nstate M = 0\nstate N = 0\nstate x = 0\n-> M; k\nM -> N; M\nN -> ; N\n"
                                + "d(x) = (M - x)*dt\nobserve mrna " + law,
                        "m.em")
                .network();
    }

    private static List<String> read(Path source, Network model, @Nullable String type) {
        GroupedData genes = GroupedData.ofMatrices(Map.of("mrna", source), null, model, Double.NaN, type);
        return genes.groups().stream()
                .map(group -> group.label() + " "
                        + (group.error().isEmpty()
                                ? Arrays.toString(genes.read(group, model)
                                        .courses()
                                        .experiments()
                                        .get(0)
                                        .values()[0])
                                : group.error()))
                .toList();
    }

    private static List<String> read(Path source) {
        return read(source, COUNTED, null);
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "gene,10,20,35|one,4,0,5|two,1,0,0",
                ",gene,a,b,c|0,one,4,0,5|1,two,1,0,0",
                ",a,b,c,gene_name|7,4,0,5,one|3,1,0,0,two",
                ",Unnamed: 0,a,b,c|0,one,4,0,5|1,two,1,0,0",
                ",Unnamed: 0,gene,a,b,c|0,0,one,4,0,5|1,1,two,1,0,0",
                "transcript a b c|1 one 4 0 5|2 two 1 0 0",
                "Length,a,b,c|one,1500,4,0,5|two,900,1,0,0",
                "gene,Length,a,b,c|# as counted|unit,bp,UMI,UMI,UMI|one,1500,4,0,5|#three,9,9,9,9|two,900,1,0,0",
                "gene,a,b,c,Total|one,4,0,5,9|two,1,0,0,1|__no_feature,7,7,7,21|Total,12,7,12,31",
                "My counts,,,|,7,3,9|one,4,0,5|two,1,0,0",
                "gene,a,b,c,note|one,4,0,5,\"a; b; c; d; e; f; g\"|two,1,0,0,\"\""
            })
    void labelsAndAnnotationsAreNoCells(String lines) throws IOException {
        assertThat(read(write("counts.csv", lines.replace('|', '\n')))).isEqualTo(GENES);
    }

    @Test
    void columnsInAnotherOrderAreRefused() throws IOException {
        Path table = write("counts.csv", "b,a,gene\n0,4,one\n");
        assertThatThrownBy(() -> read(table))
                .hasMessageContaining("'b', could hold a cell or labels. Put 'gene' first");
        write("matrix.mtx", ENTRIES);
        write("features.tsv", "Gene Expression\tone\tE1\n");
        assertThatThrownBy(() -> read(folder)).hasMessageContaining("line 1: expected an id, a name and a type");
    }

    @Test
    void aFirstGeneIsNoHeaderWhateverItsNameOrValues() throws IOException {
        assertThat(read(write("counts.csv", "gene,a,b\nId,1,2\n#N/A,3,4\n")))
                .containsExactly("Id [1.0, 2.0]", "#N/A [3.0, 4.0]");
        assertThat(read(write("counts.csv", "#gene,a,b,c\none,1,2,3\n"))).containsExactly("one [1.0, 2.0, 3.0]");
        assertThat(read(write("counts.csv", "gene,a,b,Length\nlost,NA,NA,\none,4,5,1500\n")))
                .containsExactly("lost it holds no measured value", "one [4.0, 5.0]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"= M", "= M + 2*N", "~ poisson(0.1*M)"})
    void whatCannotBeACountStopsTheWholeMatrix(String law) throws IOException {
        for (String value : List.of("0.693", "-1")) {
            Path file = write("counts.csv", "gene,a,b\nsilent,0,0\nActb,0," + value + "\n");
            assertThatThrownBy(() -> read(file, observing(law), null))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("counts.csv: 'Actb' has the value " + value + ", but mrna is a count");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"~ normal(M, 1)", "= x", "= 0.5*M", "= k*M", "= M - N"})
    void otherObservablesTakeAnyValue(String law) throws IOException {
        assertThat(read(write("counts.csv", "gene,a,b\nActb,0.5,-1\n"), observing(law), null))
                .containsExactly("Actb [-1.0, 0.5]");
    }

    @Test
    void onlyGenesAreFittedUnlessAnotherTypeIsChosen() throws IOException {
        write("matrix.mtx", ENTRIES);
        write("features.tsv", FEATURES);
        assertThat(read(folder)).isEqualTo(GENES);
        assertThat(GroupedData.ofMatrices(Map.of("mrna", folder), null, COUNTED, Double.NaN, null)
                        .description())
                .singleElement()
                .asString()
                .contains("3 cells", "passed over: 1 of 'Antibody Capture'");
        assertThat(read(folder, COUNTED, "antibody capture")).containsExactly("CD3 [0.0, 0.0, 900.0]");
        write("features.tsv", FEATURES.replace("Gene Expression", "Peaks"));
        assertThatThrownBy(() -> read(folder))
                .hasMessageContaining("no feature of the type 'Gene Expression', but 2 of 'Peaks', 1 of 'Antibody");
    }

    @ParameterizedTest
    @ValueSource(strings = {"%s", "E\t%s", "E\t%s\tprotein_coding"})
    void aListWithoutTypesHoldsGenesWhoseNamesStayWhole(String line) throws IOException {
        write("matrix.mtx", BANNER + "1 2 1\n1 2 7\n");
        write("genes.tsv", line.formatted("heat shock protein 70, a; b of it"));
        assertThat(read(folder)).containsExactly("heat shock protein 70, a; b of it [0.0, 7.0]");
    }

    @ParameterizedTest
    @CsvSource({
        "GSM1_wt_matrix.mtx, GSM1_wt_features.tsv",
        "GSM1_wt.matrix.mtx, GSM1_wt.genes.tsv",
        "GSM1_matrix_wt.mtx, GSM1_features_wt.tsv",
        "GSM1_wt.mtx, GSM1_wt_genes.tsv",
        "GSM1_wt_matrix.mtx, GSE9_features.tsv",
        "spliced.mtx, features.tsv"
    })
    void eachSampleFindsItsOwnList(String matrix, String list) throws IOException {
        Path file = write(matrix, ENTRIES);
        write(list, FEATURES);
        assertThat(read(folder)).isEqualTo(GENES);
        write("GSM0_ko_matrix.mtx", ENTRIES);
        write("GSM0_ko_features.tsv", "x\ny\nz\n");
        assertThat(read(file)).isEqualTo(GENES);
        assertThatThrownBy(() -> read(folder))
                .hasMessageContainingAll("holds 2 matrices", matrix, "GSM0_ko_matrix.mtx");
        Files.delete(folder.resolve(list));
        assertThatThrownBy(() -> read(file)).hasMessageContaining("needs the list of its genes");
    }

    @ParameterizedTest
    @CsvSource({
        "general, symmetric, line 1: only a general matrix",
        "3 3 4, 5 3 4, 'line 2: the matrix has 5 rows, but'",
        "1 3 5, 1 4 5, line 6: the entry lies outside",
        "3 3 4, 3 3 5, cut short"
    })
    void aMatrixThatWouldBeMisreadIsRefused(String right, String wrong, String message) throws IOException {
        write("matrix.mtx", ENTRIES.replace(right, wrong));
        write("features.tsv", FEATURES);
        assertThatThrownBy(() -> read(folder))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void anHdf5FileIsSentToPython() throws IOException {
        Path file = Files.write(folder.resolve("cells.h5ad"), new byte[] {(byte) 0x89, 'H', 'D', 'F', '\r', '\n'});
        assertThatThrownBy(() -> read(file)).hasMessageContainingAll("cells.h5ad is an HDF5 file", "entromatch.batch");
    }
}
