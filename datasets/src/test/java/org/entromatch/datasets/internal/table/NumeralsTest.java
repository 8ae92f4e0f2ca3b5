package org.entromatch.datasets.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NumeralsTest {
    @Test
    void everyDecimalReadsAsTheNearestDouble() {
        var random = new SplittableRandom(1);
        for (int trial = 0; trial < 20_000; trial++) {
            String text = BigDecimal.valueOf(random.nextLong() >> random.nextInt(64), random.nextInt(18))
                    .toPlainString();
            assertThat(Numerals.parse(text, '.')).isEqualTo(Double.parseDouble(text));
            assertThat(Numerals.parse(text.replace('.', ','), ',')).isEqualTo(Double.parseDouble(text));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "-", ".", "1.2.3", "1,2,3", "12,34.5", "1 2", "0x10", "1e", "Infinity", "5%", "--1"})
    void nothingElseIsANumber(String text) {
        assertThat(Numerals.isNumber(text)).isFalse();
    }
}
