package org.entromatch.forward.internal.dynamics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.special.Erf;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.forward.Model;
import org.entromatch.forward.Moments;
import org.entromatch.forward.SamplePaths;
import org.entromatch.forward.Simulation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StateEventTest {
    private static double[][] means(String model, double... times) {
        return Simulation.moments(
                        Model.parse(model, "m.em"), times, Solver.of(Method.ODE).withRtol(1e-9))
                .mean();
    }

    @ParameterizedTest
    @CsvSource({
        "t == 3, 1",
        "3 == t, 1",
        "t >= 3 and t <= 3, 1",
        "2*t == 6, 1",
        "t % 1.5 == 0, 4",
        "t^2 == 9, 1",
        "floor(t) == 3, 1"
    })
    void anInstantFiresOnceAndIsSeenAtItsTime(String condition, double count) {
        double[][] x = means("state x = 0\nwhen " + condition + ": x = x + 1", 2.9, 3.0001, 5);
        assertThat(x[1][0] - x[0][0]).isEqualTo(1);
        assertThat(x[2][0]).isEqualTo(count);
    }

    @Test
    void aBallBouncesAsItsClosedFormSays() {
        double[] end = means("state h = 1\nstate v = 0\nd(h) = v*dt\nd(v) = -2*dt\nwhen h < 0: v = -v/2", 2.25)[0];
        assertThat(end).containsExactly(new double[] {0.0625, 0}, within(1e-8));
    }

    @Test
    void aNarrowWindowIsNotSteppedOver() {
        assertThat(means("state x = 0\nstate n = 0\nd(x) = dt\nwhen x > 41 and x < 41.0001: n = n + 1", 100)[0][1])
                .isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({"'', '', 12", "'', priority 1, 7", "'', with trigger values, 2", "'', unless undone, 6"})
    void simultaneousEventsFollowTheirPrecedence(String first, String second, double expected) {
        String model = "state x = 0\nstate y = 1\nd(x) = dt\nwhen x > 1 " + first + ": y = y + 5, x = -9\nwhen x > 1 "
                + second + ": y = 2*y";
        assertThat(means(model, 2)[0][1]).isEqualTo(expected);
    }

    @Test
    void eventsThatNeverEndAreAnError() {
        assertThatThrownBy(() -> means("state x = 1\nwhen x > 0: x = -1\nwhen x < 0: x = 1", 1))
                .hasMessageContaining("without end");
    }

    /** Births at rate 2 with a reset at five leave a Poisson count modulo five. */
    @Test
    void jumpsFireAtOnce() {
        Model model = Model.parse("state n = 0\n-> n; 2\nwhen n >= 5: n = 0", "m.em");
        var births = new PoissonDistribution(6);
        double mean = IntStream.range(0, 60)
                .mapToDouble(k -> k % 5 * births.probability(k))
                .sum();
        Moments paths = Simulation.sampled(model, new double[] {3}, Method.SSA, 20_000, 1);
        assertThat(paths.mean()[0][0]).isCloseTo(mean, within(4 * paths.sd(0, 0) / Math.sqrt(20_000)));
        assertThatThrownBy(() -> Simulation.moments(model, new double[] {3}, Solver.of(Method.EM)))
                .hasMessageContaining("method(ssa)");
    }

    /** By reflection, a Wiener process has passed a level twice as often as it lies above it. */
    @Test
    void aDiffusionIsWatchedAtEachStep() {
        Model model = Model.parse("state x = 0\nstate hit = 0\nd(x) = dW(a)\nwhen x > 1: hit = 1", "m.em");
        Moments paths = new SamplePaths(model, new double[] {1}, Method.SDE)
                .step(1e-3)
                .runs(4000)
                .seed(1)
                .moments(false);
        // Looking only at the steps' ends moves the level out by 0.5826 sd of a step (Broadie, Glasserman and Kou
        // 1997).
        double expected = Erf.erfc((1 + 0.5826 * Math.sqrt(1e-3)) / Math.sqrt(2));
        assertThat(paths.mean()[0][1]).isCloseTo(expected, within(4 * paths.sd(0, 1) / Math.sqrt(4000)));
    }

    @Test
    void aSteadyStartWaitsForASlowStateAndAcceptsAnEmptyFlask() {
        String fast = "start steady\nstate a = 1\nstate p = 10\nd(a) = 1e7*(2 - a)*dt\n";
        assertThat(means(fast + "d(p) = 1e-8*(50*a - p)*dt", 0)[0][1]).isCloseTo(100, withinPercentage(1e-4));
        assertThat(means(fast + "state n = 0\nd(n) = n*(a - n)*dt", 0)[0])
                .containsExactly(new double[] {2, 10, 0}, within(1e-7));
    }
}
