package org.entromatch.datasets.internal.layout;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.datasets.internal.course.PlainForm;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each standard column of a table of doses is honoured, or refused by name. */
class DoseTableTest {
    @TempDir
    Path folder;

    static Stream<Object[]> readable() throws IOException {
        return Sample.listedIn("doses-readable.txt");
    }

    static Stream<Object[]> refused() throws IOException {
        return Sample.listedIn("doses-refused.txt");
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("readable")
    void readsAsExpectedAndBackFromThePlainForm(Sample sample, String expected) throws IOException {
        String[] parts = expected.split(" ! ", -1);
        Reading reading = sample.read(folder);
        assertThat(Sample.shown(reading)).isEqualTo(parts[0]);
        assertThat(reading.warnings()).hasSize(parts.length - 1).allMatch(warning -> warning.contains(parts[1]));

        var plain = new StringBuilder();
        PlainForm.write(reading.courses(), plain);
        Path copy = Files.writeString(folder.resolve("plain.csv"), plain);
        assertThat(Sample.shown(Sample.read(sample.flags().replaceAll("\\S+:\\S+", ""), copy)))
                .isEqualTo(parts[0]);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("refused")
    void refusesWithThePlaceAndTheCause(Sample sample, String expected) {
        assertThatThrownBy(() -> sample.read(folder))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(expected.split(" & ", -1));
    }
}
