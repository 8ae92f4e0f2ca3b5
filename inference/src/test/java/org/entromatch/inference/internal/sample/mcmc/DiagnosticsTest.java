package org.entromatch.inference.internal.sample.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DiagnosticsTest {
    /** Skewed autoregressive chains from a congruential generator, which any language can reproduce. */
    private static double[][] chains(int count, int length, double memory, double shift, double grid) {
        double[][] chains = new double[count][length];
        long state = 1;
        for (int chain = 0; chain < count; chain++) {
            double x = 0;
            for (int i = 0; i < length; i++) {
                state = state * 48271 % 2147483647;
                x = memory * x + state / 2147483647.0 - 0.5;
                double value = Math.exp(x + shift * chain);
                chains[chain][i] = grid > 0 ? Math.floor(value * grid) / grid : value;
            }
        }
        return chains;
    }

    /** The last four numbers of each row are from arviz-stats 0.8.0: R-hat, bulk and tail ESS, and MCSE. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "4 500 0.0 0 0 0.9991106245 2096.250048 1979.275094 0.006634609483",
                "4 301 0.9 0 0 1.062166997 62.7716095 195.8095576 0.1084167959",
                "3 200 -0.6 0 0 1.004616875 1666.89075 587.6416171 0.009387501428",
                "4 100 0.5 0.4 0 1.643059788 7.092364589 31.23753064 0.4041962762",
                "2 400 0.7 0 10 1.001497029 130.1136824 298.5140815 0.0395619972"
            })
    void equalsArviz(String text) {
        double[] row =
                Arrays.stream(text.split(" ")).mapToDouble(Double::parseDouble).toArray();
        double[][] chains = chains((int) row[0], (int) row[1], row[2], row[3], row[4]);
        assertThat(Diagnostics.rhat(chains)).isCloseTo(row[5], withinPercentage(1e-6));
        assertThat(Diagnostics.bulkEss(chains)).isCloseTo(row[6], withinPercentage(1e-6));
        assertThat(Diagnostics.tailEss(chains)).isCloseTo(row[7], withinPercentage(1e-6));
        assertThat(Diagnostics.mcse(chains)).isCloseTo(row[8], withinPercentage(1e-6));
    }

    @Test
    void oneFrozenChainSpoilsRhat() {
        double[][] chains = chains(4, 500, 0, 0, 0);
        Arrays.fill(chains[2], 1);
        assertThat(Diagnostics.rhat(chains)).isGreaterThan(1.1);
    }

    @Test
    void tooFewDrawsGiveNoDiagnostics() {
        assertThat(Diagnostics.rhat(chains(4, 3, 0, 0, 0))).isNaN();
    }
}
