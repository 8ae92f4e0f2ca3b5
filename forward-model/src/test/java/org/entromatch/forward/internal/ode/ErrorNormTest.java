package org.entromatch.forward.internal.ode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import org.entromatch.common.internal.Packed;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ErrorNormTest {
    /** Only its shape counts. */
    private record Shape(int size, int meanCount, int lanes) implements OdeSystem {
        @Override
        public String name(int mean) {
            return "x";
        }

        @Override
        public void derivative(double time, double[] y, double[] slope) {
            Arrays.fill(slope, 0);
        }

        @Override
        public void pullback(double time, double[] y, double[] weights, double[] product) {
            Arrays.fill(product, 0);
        }

        @Override
        public void transposeTimes(double time, double[] y, double[] weights, double[] product) {
            Arrays.fill(product, 0);
        }
    }

    /** The floors are 0.001, and so count for less than 0.1 %. */
    @ParameterizedTest
    @CsvSource({"3, 1", "3, 8"})
    void judgesAMeanByItsSizeAndSpreadAndACovarianceByTwoSpreads(int n, int lanes) {
        int size = Packed.size(n) * lanes;
        double[] y = new double[size];
        double[] ofMeans = new double[size];
        double[] ofCovariances = new double[size];
        for (int lane = 0; lane < lanes; lane++) {
            for (int i = 0; i < n; i++) {
                double sd = 10 + i + lane;
                y[i * lanes + lane] = -100 * (i + 1);
                y[Packed.index(n, i, i) * lanes + lane] = sd * sd;
                ofMeans[i * lanes + lane] = 2e-6 * (100 * (i + 1) + sd);
                for (int j = 0; j <= i; j++) {
                    ofCovariances[Packed.index(n, i, j) * lanes + lane] = 3e-6 * sd * (10 + j + lane);
                }
            }
        }
        var norm = new ErrorNorm(new Shape(size, n * lanes, lanes), 1e-6);
        norm.begin(y);
        assertThat(norm.of(ofMeans)).isCloseTo(2, withinPercentage(0.1));
        assertThat(norm.of(ofCovariances)).isCloseTo(3, withinPercentage(0.1));
        ofCovariances[size - 1] = Double.NaN;
        assertThat(norm.of(ofCovariances)).isNaN();
        assertThat(norm.worstState(ofCovariances)).isEqualTo(n * lanes - 1);
    }
}
