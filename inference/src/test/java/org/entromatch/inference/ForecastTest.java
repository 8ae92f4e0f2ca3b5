package org.entromatch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.entromatch.common.Sampler;
import org.entromatch.inference.internal.run.findings.Smoothed;
import org.entromatch.inference.result.Forecast;
import org.junit.jupiter.api.Test;

class ForecastTest {
    private static final Fit FIT = Fit.job(
                    Problems.of(
                            "param unused = 0 ~ normal(0, 1)\nparam g = 0.5\nstate x = 0\nd(x) = -g*x*dt + dW(w)\non AMT: x = x + AMT\nobserve y ~ normal(x, 0.0001)",
                            "cell,time,y,AMT"
                                    + IntStream.range(0, 10)
                                            .mapToObj(cell -> "|c" + cell + ",1,0,|c" + cell + ",3," + cell + ",")
                                            .collect(Collectors.joining())),
                    new FitOptions().sampler(Sampler.LAPLACE).draws(20))
            .run();

    private static Forecast ofCellFour(Prediction.Options options) {
        Prediction prediction =
                Prediction.job(FIT, new double[] {5}, options.forecast(true)).run();
        return prediction.rows().get(prediction.cells().lastIndexOf("c4"));
    }

    @Test
    void goesOnFromEachCellsOwnState() {
        Forecast state = ofCellFour(new Prediction.Options());
        assertThat(state.mean()).isCloseTo(4 * Math.exp(-1), within(1e-4));
        assertThat(state.sdCells()).isCloseTo(Math.sqrt(1 - Math.exp(-2)), within(1e-4));
    }

    @Test
    void changesHoldFromTheLastMeasurementOn() {
        assertThat(ofCellFour(new Prediction.Options()
                                .set("g", 1)
                                .input("AMT", 3, 2)
                                .input("AMT", 4, 1))
                        .mean())
                .isCloseTo(6 * Math.exp(-2) + Math.exp(-1), within(1e-4));
        assertThatThrownBy(() -> ofCellFour(new Prediction.Options().input("AMT", 2, 1)))
                .hasMessageContaining("before the last measurement");
    }

    @Test
    void everyCellHasItsHiddenStates() {
        assertThat(FIT.run().analysis().smoothed().stream()
                        .filter(row -> row.time() == 3)
                        .mapToDouble(Smoothed::mean)
                        .toArray())
                .containsExactly(IntStream.range(0, 10).asDoubleStream().toArray(), within(1e-4));
    }
}
