package org.entromatch.datasets.internal.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.entromatch.common.internal.TextFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EncodingsTest {
    private static final String TEXT = "time,µ °C\n1,2\n";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"UTF-8,false", "UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "UTF-32LE,true", "windows-1252,false"})
    void everyEncodingAndLineEndGivesTheSameText(String charset, boolean marked) throws IOException {
        for (String end : List.of("\n", "\r\n", "\r", "\r\r\n")) {
            String saved = (marked ? "\uFEFF" : "") + TEXT.replace("\n", end);
            Path file = Files.write(folder.resolve("file"), saved.getBytes(Charset.forName(charset)));
            assertThat(TextFiles.read(file)).isEqualTo(TEXT);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"λ", "µ", "k₁", "−", "é", "細胞"})
    void oneLetterAmongNumbersIsEnoughForUtf8(String letter) {
        String text = "time," + letter + "\n" + "1,2.5\n".repeat(2000);
        assertThat(TextFiles.decode(text.getBytes(StandardCharsets.UTF_8), "")).isEqualTo(text);
    }

    @Test
    void utf16WithoutAMarkIsRefusedWithAdvice() {
        assertThatThrownBy(() -> TextFiles.decode(TEXT.getBytes(StandardCharsets.UTF_16LE), "plate.txt"))
                .hasMessageContainingAll("plate.txt", "UTF-16", "Save it as UTF-8");
    }

    @Test
    void whatIsNoTextIsNamed() throws IOException {
        Path binary = Files.write(folder.resolve("image"), new byte[] {1, 2, 3, 4, 0, 0, 5, 6});
        assertThatThrownBy(() -> TextFiles.read(binary)).hasMessageContaining("not a text file");
        assertThatThrownBy(() -> TextFiles.read(folder)).hasMessageContaining("folder");
        assertThatThrownBy(() -> TextFiles.read(folder.resolve("absent"))).hasMessageContaining("no such file");
    }
}
