package org.entromatch.forward.internal.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.entromatch.common.internal.Seeds;
import org.entromatch.forward.internal.compile.Bench;
import org.entromatch.forward.internal.compile.Layout;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Graphs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LaneDrawsTest {
    private static final int WIDTH = 264;

    private final Layout layout = new Layout(WIDTH, List.of());
    private final LaneDraws draws = new LaneDraws(layout);

    private Bench seeded() {
        var bench = new Bench(layout, new Slots(0));
        RandomGenerator random = Seeds.stream(1, 0);
        for (int at = 0; at < 2 * WIDTH; at++) {
            bench.values[at] = Double.longBitsToDouble(random.nextLong());
        }
        return bench;
    }

    /** The generator as its authors give it, in whole numbers, with the library's functions. */
    @Test
    void lanesFollowTheGeneratorAndItsTransforms() {
        Bench bench = seeded();
        long low = Double.doubleToRawLongBits(bench.values[draws.low.offset() + 5]);
        long high = Double.doubleToRawLongBits(bench.values[draws.high.offset() + 5]);
        for (int draw = 0; draw < 5000; draw++) {
            double exponential = -Math.log((((low + high) & 0xFFFFFFFFL) + 0.5) * 0x1p-32);
            double uniform = (((low + high) >>> 32) + 0.5) * 0x1p-32;
            high ^= low;
            low = Long.rotateLeft(low, 24) ^ high ^ (high << 16);
            high = Long.rotateLeft(high, 37);
            bench.run(draw % 2 == 0 ? draws.waits : draws.normals, WIDTH);
            double angle = 2 * Math.PI * (uniform - 0.5);
            double radius = Math.sqrt(2 * exponential);
            assertThat(new double[] {bench.values[draws.first.offset() + 5], bench.values[draws.second.offset() + 5]})
                    .containsExactly(
                            draw % 2 == 0
                                    ? new double[] {exponential, uniform}
                                    : new double[] {radius * Math.cos(angle), radius * Math.sin(angle)},
                            within(1e-7));
        }
    }

    /** Over a fine grid of quantiles, the counts have the Poisson distribution function. */
    @ParameterizedTest
    @ValueSource(doubles = {5, 7.3, 40, 3000})
    void theExpansionInvertsThePoissonDistribution(double mean) {
        Expr normal = symbol("z");
        ToDoubleFunction<double[]> count =
                Graphs.interpreted(LaneDraws.poisson(constant(mean), normal), List.of(normal));
        var exact = new PoissonDistribution(mean);
        var standard = new NormalDistribution();
        int points = 4000;
        long wrong = IntStream.range(0, points)
                .mapToDouble(k -> (k + 0.5) / points)
                .filter(level -> count.applyAsDouble(new double[] {standard.inverseCumulativeProbability(level)})
                        != exact.inverseCumulativeProbability(level))
                .count();
        assertThat(wrong).isLessThan(points / 500);
    }
}
