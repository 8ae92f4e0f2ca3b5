package org.entromatch.forward.internal.dynamics;

import static org.assertj.core.api.Assertions.assertThat;

import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.forward.Model;
import org.entromatch.forward.Simulation;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Conditions that hold, or fail, for just an instant. */
class InstantTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "t % 2.5 <= 0; 20.5; 9",
                "t % 2.5 <= 0; 5; 3",
                "0 >= t % 0.1; 2.05; 21",
                "t % 2.5 == 0; 20.5; 9",
                "t % 2.5 > 0; 20.5; 9",
                "t % 2.5 > 0; 5; 2",
                "not (t % 2.5 > 0); 20.5; 9",
                "floor(t) >= t; 3.5; 4",
                "t >= 3 and t <= 3; 5; 1",
                "2*t >= 6 and 2*t <= 6; 5; 1",
                "abs(t - 3) <= 0; 5; 1",
                "(t - 3)^2 <= 0; 5; 1",
                "sin(t) >= 1; 15; 3",
                "cos(2*pi*t) >= 1; 3.5; 4",
                "t % 2.5 < 0; 20.5; 0",
                "t % 2.5 <= 1; 20.5; 9",
                "t % 2.5 <= 0 and n < 4; 20.5; 4"
            })
    void eachInstantFiresOnce(String condition, double time, double expected) {
        Model model = Model.parse("state n = 0\nwhen " + condition + ": n = n + 1", "m.em");
        double[] times = {time};
        assertThat(Simulation.moments(model, times, Solver.of(Method.ODE)).mean()[0][0])
                .isEqualTo(expected);
        assertThat(Simulation.sampled(model, times, Method.SDE, 2, 1).mean()[0][0])
                .isEqualTo(expected);
    }
}
