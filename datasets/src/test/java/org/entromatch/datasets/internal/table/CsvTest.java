package org.entromatch.datasets.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.entromatch.common.internal.files.Csv;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CsvTest {
    @Test
    void numbersAreExactAndTextStaysText() {
        StringBuilder out = new StringBuilder();
        new Csv(out).row(List.of("=1+1", "a,\"b\"", "-2", "@x"), 3, new double[] {-0.1, 1e-20});
        assertThat(out).hasToString("'=1+1,\"a,\"\"b\"\"\",-2,'@x,3,-0.1,1e-20\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"=A1", "'=A1", "-dex", "+1", "'quoted", "plain"})
    void theGuardComesOffAgain(String text) {
        StringBuilder out = new StringBuilder();
        new Csv(out).row(text);
        assertThat(Csv.unguarded(out.toString().strip())).isEqualTo(text);
    }
}
