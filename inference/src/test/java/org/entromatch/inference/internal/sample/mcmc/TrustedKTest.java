package org.entromatch.inference.internal.sample.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrustedKTest {
    @ParameterizedTest
    @CsvSource({"100, 0.5", "1000, 0.6667", "100000, 0.7"})
    void theThresholdIsThePublishedOne(int draws, double threshold) {
        assertThat(Psis.trustedK(draws)).isCloseTo(threshold, within(1e-4));
    }
}
