package org.entromatch.inference;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.entromatch.common.Method;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Cells that each start to glow at a time of their own, which a Gaussian filter cannot follow. */
class LongTracksTest {
    private static final String MODEL =
            """
            param onset = 3 ~ lognormal(1, 1)
            param error = 0.05 ~ halfnormal(1)
            vary start ~ lognormal(log(onset), 0.4)
            state x = 1
            d(x) = if(t > start, 50, 0)*dt
            observe y ~ lognormal(log(x), error)
            """;

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.06})
    void theCheckSeesASlowWaveAboutEachCellsCurve(double wave) {
        var random = new Random(1);
        var table = new StringBuilder("cell,time,y");
        for (int cell = 0; cell < 8; cell++) {
            double start = 3 * Math.exp(0.4 * random.nextGaussian());
            for (int row = 1; row <= 40; row++) {
                double error = 0.05 * random.nextGaussian() + wave * Math.sin(row / 3.0 + cell);
                table.append("|" + cell + "," + row / 4.0 + ",")
                        .append((1 + 50 * Math.max(0, row / 4.0 - start)) * Math.exp(error));
            }
        }
        Fit fit =
                Fit.job(Problems.of(MODEL, table.toString()), new FitOptions()).run();
        assertThat(fit.likelihood()).isEqualTo(Method.MARGINAL);
        assertThat(fit.warnings().stream().anyMatch(warning -> warning.contains("does not fit")))
                .isEqualTo(wave > 0);
    }
}
