package org.entromatch.inference.internal.analysis.parameters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.entromatch.common.internal.Seeds;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.inference.internal.density.prior.Priors;
import org.entromatch.inference.internal.run.findings.Combination;
import org.entromatch.inference.internal.run.findings.Movement;
import org.junit.jupiter.api.Test;

class ParametersTest {
    private static List<double[]> draws(Function<RandomGenerator, double[]> one) {
        RandomGenerator random = Seeds.stream(1, 0);
        return Stream.generate(() -> one.apply(random)).limit(2000).toList();
    }

    private static List<Combination> combinations(Function<RandomGenerator, double[]> one) {
        return Combinations.of(List.of("a", "b", "c"), draws(one));
    }

    private static double wide(RandomGenerator random) {
        return Math.exp(random.nextGaussian());
    }

    private static double narrow(RandomGenerator random) {
        return Math.exp(0.05 * random.nextGaussian());
    }

    @Test
    void namesAProductWithItsInterval() {
        List<Combination> found = combinations(random -> {
            double a = wide(random);
            return new double[] {a, wide(random), 6 * narrow(random) / a};
        });

        assertThat(found).hasSize(1);
        assertThat(found.get(0).expression()).isIn("a*c", "c*a");
        assertThat(found.get(0).q95()).isCloseTo(6 * Math.exp(0.05 * 1.645), withinPercentage(1));
        assertThat(found.get(0).tightening()).isCloseTo(20, withinPercentage(10));
    }

    @Test
    void namesATripleWhosePairsHardlyCorrelate() {
        assertThat(combinations(random -> {
                    double a = wide(random);
                    double b = wide(random);
                    return new double[] {a, b, a * b * narrow(random)};
                }))
                .extracting(Combination::expression)
                .containsExactly("c/a/b");
    }

    @Test
    void namesASum() {
        assertThat(combinations(random -> {
                    double a = random.nextDouble(0.1, 0.9);
                    return new double[] {a, 1 - a + 0.005 * random.nextGaussian(), wide(random)};
                }))
                .singleElement()
                .extracting(Combination::expression)
                .isIn("a + b", "b + a");
    }

    @Test
    void findsNothingAmongIndependentOrConstantDraws() {
        assertThat(combinations(random -> new double[] {wide(random), random.nextGaussian(), 3}))
                .isEmpty();
    }

    private static Movement movement(String prior, ToDoubleFunction<RandomGenerator> one) {
        Network.Parameter parameter = Model.parse("param k = 0.5 ~ " + prior + "\nstate x = k", "test.em")
                .network()
                .estimated()
                .get(0);
        return Movements.of(
                "k",
                Priors.of(List.of(parameter)).each().get(0),
                draws(random -> new double[] {one.applyAsDouble(random)}).stream()
                        .mapToDouble(draw -> draw[0])
                        .sorted()
                        .toArray());
    }

    @Test
    void measuresWidthOnThePriorsScale() {
        Movement moved = movement("lognormal(0, 2)", random -> Math.exp(2 + 0.5 * random.nextGaussian()));

        assertThat(moved.widthRatio()).isCloseTo(0.25, within(0.02));
        assertThat(moved.priorQuantile()).isCloseTo(0.841, within(0.01));
        assertThat(moved.isUndecided()).isFalse();
        assertThat(movement("lognormal(0, 1)", ParametersTest::wide).isUndecided())
                .isTrue();
        assertThat(movement("normal(0, 1)", random -> 4 + 0.1 * random.nextGaussian())
                        .isSurprising())
                .isTrue();
    }

    @Test
    void tellsPressingOnABoundFromLyingNearIt() {
        assertThat(movement("uniform(0, 1)", random -> 1 - 0.05 * Math.abs(random.nextGaussian()))
                        .bound())
                .isEqualTo(1);
        assertThat(movement("halfnormal(1)", random -> 0.02 * random.nextExponential())
                        .bound())
                .isZero();
        assertThat(movement("uniform(0, 100)", ParametersTest::wide).bound()).isNaN();
        assertThat(movement("uniform(0, 1)", RandomGenerator::nextDouble).bound())
                .isNaN();
    }
}
