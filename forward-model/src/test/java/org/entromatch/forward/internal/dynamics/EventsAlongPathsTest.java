package org.entromatch.forward.internal.dynamics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.entromatch.common.Method;
import org.entromatch.forward.Model;
import org.entromatch.forward.Simulation;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Events beside reactions, at times that no grid of steps holds. */
class EventsAlongPathsTest {
    private static final int PATHS = 1000;

    private static double[] means(String text, double time, Method method) {
        return Simulation.sampled(Model.parse(text, "m.em"), new double[] {time}, method, PATHS, 1)
                .mean()[0];
    }

    @ParameterizedTest
    @EnumSource(names = {"SSA", "LEAP", "SDE"})
    void eachPathHasItsOwnLag(Method method) {
        String text = "vary lag ~ normal(2, 0.4)\nstate x = 0\nx -> ; x/2\nat lag: x = x + 1000";
        // The share that is left at time 5 is lognormal, with a log of mean -1.5 and sd 0.2.
        double mean = 1000 * Math.exp(-1.5 + 0.02);
        double variance = mean * mean * Math.expm1(0.04) + mean;
        assertThat(means(text, 5, method)[0]).isCloseTo(mean, within(4 * Math.sqrt(variance / PATHS)));
    }

    @ParameterizedTest
    @EnumSource(names = {"SSA", "LEAP", "SDE"})
    void anInstantFiresBetweenJumps(Method method) {
        String text = "state n = 0\nstate x = 0\n-> x; 40\nwhen t % 2.5 <= 0 and x > 5: n = n + 1";
        assertThat(means(text, 10, method)[0]).isEqualTo(4);
    }
}
