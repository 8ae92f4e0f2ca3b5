package org.entromatch.inference.internal.study.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.entromatch.inference.internal.sample.mcmc.Psis;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PsisTest {
    /** The log-likelihood of y ~ normal(mean, 1) under evenly spread draws of mean ~ normal(0, sd). */
    private static double[] logLikelihoods(double y, double sd) {
        var posterior = new NormalDistribution(0, sd);
        var error = new NormalDistribution(y, 1);
        return IntStream.range(0, 2000)
                .mapToDouble(i -> error.logDensity(posterior.inverseCumulativeProbability((i + 0.5) / 2000)))
                .toArray();
    }

    @Test
    void matchesTheExactPredictionForANormalMean() {
        // Ten values with mean 0 under a flat prior. Without y = 2, the other nine have mean -2/9.
        Psis psis = Psis.of(logLikelihoods(2, Math.sqrt(0.1)));
        double exact = new NormalDistribution(-2.0 / 9, Math.sqrt(1 + 1.0 / 9)).logDensity(2);
        assertThat(psis.logPredictive()).isCloseTo(exact, within(0.005));
        assertThat(psis.paretoK()).isLessThan(0.5);
    }

    /** The last two numbers are from arviz-stats 0.8.0. */
    @ParameterizedTest
    @CsvSource({
        "2, 0.3, -3.16426221, 0.24269793",
        "5, 0.6, -19.18905643, 1.33959606",
        "3, 0.95, -13.45360587, 1.73923577"
    })
    void equalsArviz(double y, double sd, double logPredictive, double paretoK) {
        Psis psis = Psis.of(logLikelihoods(y, sd));
        assertThat(psis.logPredictive()).isCloseTo(logPredictive, within(1e-5));
        assertThat(psis.paretoK()).isCloseTo(paretoK, within(1e-5));
    }

    @Test
    void aUnitThatNoParameterTouchesKeepsItsLikelihood() {
        double[] constant = new double[500];
        Arrays.fill(constant, -3);
        assertThat(Psis.of(constant).logPredictive()).isCloseTo(-3, within(1e-12));
        assertThat(Psis.of(constant).paretoK()).isZero();
    }
}
