package org.entromatch.datasets.internal.layout;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.entromatch.common.Design;
import org.entromatch.common.InputException;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.network.Network;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No path can give a fraction of a molecule, so such a value is refused where its line is still known. */
class ExactCountsTest {
    @TempDir
    Path folder;

    private static Network network(String lines) {
        return Model.parse("state x = 9\nx -> ; x\n" + lines.replace('|', '\n'), "m.em")
                .network();
    }

    private Path table() throws IOException {
        return Files.writeString(folder.resolve("data.csv"), "time,y\n1,7\n2,2.5\n");
    }

    private Reading read(String lines) throws IOException {
        return DataReader.read(List.of(table()), network(lines), Hints.design(Design.TRACKED));
    }

    @ParameterizedTest
    @ValueSource(strings = {"observe y = x", "observe y = 2*x + 1", "observe y = x|at 1: x = x/2"})
    void aFractionIsRefusedWithItsLine(String lines) {
        assertThatThrownBy(() -> read(lines))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("line 3", "y counts molecules", "2.5", "normal error");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"observe y = x/2", "observe y ~ normal(x, 1)", "observe y = x|d(x) = dt", "observe y = x|size 10"
            })
    void whatIsNoCountMayBeFractional(String lines) throws IOException {
        assertThat(read(lines).courses().experiments().get(0).values()[0]).containsExactly(7, 2.5);
    }

    @Test
    void aRunFoldersCopyStillReads() throws IOException {
        assertThat(DataReader.readCopy(table(), null, network("observe y = x"), Design.TRACKED)
                        .courses()
                        .experiments())
                .hasSize(1);
    }
}
