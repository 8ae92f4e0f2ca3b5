package org.entromatch.network.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.entromatch.common.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EdgeTableTest {
    private final List<String> warnings = new ArrayList<>();

    @TempDir
    Path folder;

    private Map<Edge, Boolean> read(String text) throws IOException {
        return EdgeTable.read(
                Files.writeString(folder.resolve("edges.csv"), text), List.of("a", "lac I", "tetR"), warnings::add);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "a\tlac I\t1\ntetR\ta\t0\n",
                "\uFEFFRegulator;Target;Present\r\na;lac I;TRUE\r\n\r\ntetR;a;no\r\n",
                "# from the literature\npresent,target,regulator\n1.0,lac I,a\n0.0,a,tetR\n",
                "Known edges\n\nregulator,target,present\na,lac I,1\ntetR,a,0\n",
                "gene 1,gene 2,is it there\na, \"lac I\", -1\ntetR, a, 0\na, a, 0"
            })
    void readsATableHoweverItIsLaidOut(String text) throws IOException {
        assertThat(read(text)).isEqualTo(Map.of(new Edge(0, 1), true, new Edge(2, 0), false));
        assertThat(warnings).isEmpty();
    }

    @Test
    void aBareListHoldsPresentEdgesAndLosesLoopsWithAWarning() throws IOException {
        assertThat(read("a,tetR\na,a\n")).isEqualTo(Map.of(new Edge(0, 2), true));
        assertThat(warnings).singleElement().asString().contains("line 2");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "a,tetr,1|line 1: the data have no gene 'tetr'. Did you mean 'tetR'?",
                "A,tetr/a,tetR|line 1: the data have no gene 'A'",
                "a,tetR,0.5|line 1, column 3: write 1",
                "a,tetR,1/tetR,a|line 2, column 3: write 1",
                "a,tetR,1/a,tetR,0|line 2: this edge is listed as both",
                "a|needs a regulator and a target",
                "regulator,target|lists no edge"
            })
    void aFaultIsPlaced(String lines, String message) {
        assertThatThrownBy(() -> read(lines.replace('/', '\n')))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }
}
