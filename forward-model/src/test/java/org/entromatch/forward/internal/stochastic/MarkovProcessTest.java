package org.entromatch.forward.internal.stochastic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.Method;
import org.entromatch.common.Scheme;
import org.entromatch.common.internal.Seeds;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * What every process must do, on immigration and death, whose mean and variance the diffusion shares with the jumps.
 */
class MarkovProcessTest {
    private static final int LANES = CompiledFunction.LANES;
    private static final Prepared MODEL = Prepared.of(
            Model.parse("state x = 0\nstate gone = 0\n-> x; 40\nx -> gone; x", "m.em")
                    .network(),
            List.of());

    private static MarkovProcess process(Method method, int lanes) {
        return PathSimulator.of(MODEL, method, Scheme.SPLITTING, List.of())
                .process(false)
                .bind(MODEL.newSlots(), new StepGrid(0.02, 1, 1), lanes, null);
    }

    private static double[] advanced(MarkovProcess process, int lanes, int first, double... stops) {
        double[] states = new double[2 * lanes];
        Arrays.fill(states, 0, lanes, 100);
        RandomGenerator[] streams = IntStream.range(0, lanes)
                .mapToObj(lane -> Seeds.stream(1, first + lane))
                .toArray(RandomGenerator[]::new);
        for (int i = 1; i < stops.length; i++) {
            process.advance(states, stops[i - 1], stops[i], streams);
        }
        return Arrays.copyOf(states, lanes);
    }

    @ParameterizedTest
    @EnumSource(names = {"SSA", "SDE"})
    void hasTheRightMomentsInOneStrideOrSeveral(Method method) {
        MarkovProcess process = process(method, LANES);
        double kept = Math.exp(-1);
        double variance = (100 * kept + 40) * (1 - kept);
        for (double[] stops : new double[][] {{0, 1}, {0, 0.3, 0.4, 1}}) {
            double[] ends = IntStream.range(0, 1000)
                    .mapToObj(group -> advanced(process, LANES, group * LANES, stops))
                    .flatMapToDouble(Arrays::stream)
                    .toArray();
            assertThat(StatUtils.mean(ends))
                    .isCloseTo(100 * kept + 40 * (1 - kept), within(4 * Math.sqrt(variance / ends.length)));
            assertThat(StatUtils.variance(ends))
                    .isCloseTo(variance, within(4 * variance * Math.sqrt(2.0 / ends.length)));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"SSA", "SDE"})
    void aPathAmongOthersIsThePathOfItsOwnStream(Method method) {
        MarkovProcess single = process(method, 1);
        assertThat(advanced(process(method, LANES), LANES, 0, 0, 1))
                .containsExactly(
                        IntStream.range(0, LANES)
                                .mapToDouble(lane -> advanced(single, 1, lane, 0, 1)[0])
                                .toArray(),
                        within(1e-9));
    }
}
