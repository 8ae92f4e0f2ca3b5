package org.entromatch.forward.internal.observation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.internal.Seeds;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

/** What every family must do. Each has a nested class that inherits the contract. */
class ObservationModelTest {
    abstract static class Contract {
        private static final int SAMPLES = 200_000;
        private static final int POINTS = 400_000;
        final ObservationModel family;
        private final double[] arguments;
        private final double[] grid;
        private final double width;

        /** All but a negligible share of the mass lies between the bounds. */
        Contract(ObservationModel family, boolean counts, double low, double high, double... arguments) {
            this.family = family;
            this.arguments = arguments;
            width = counts ? 1 : (high - low) / POINTS;
            grid = IntStream.range(0, counts ? (int) (high - low) : POINTS)
                    .mapToDouble(i -> low + width * (counts ? i : i + 0.5))
                    .toArray();
        }

        private double integral(DoubleUnaryOperator function) {
            return Arrays.stream(grid)
                    .map(value -> function.applyAsDouble(value) * Math.exp(family.logDensity(value, arguments)) * width)
                    .sum();
        }

        @Test
        void theDensitySumsToOneAndHasTheStatedMoments() {
            double mean = family.mean(arguments);
            assertThat(integral(value -> 1)).isCloseTo(1, within(1e-6));
            assertThat(integral(value -> value)).isCloseTo(mean, withinPercentage(1e-3));
            assertThat(integral(value -> (value - mean) * (value - mean)))
                    .isCloseTo(family.variance(arguments), withinPercentage(1e-2));
        }

        @Test
        void theFormulasAgreeWithTheNumbers() {
            List<Expr> constants =
                    Arrays.stream(arguments).mapToObj(Exprs::constant).toList();
            assertThat(family.arguments()).hasSameSizeAs(constants);
            assertThat(Graphs.evaluate(family.mean(constants), symbol -> Double.NaN))
                    .isCloseTo(family.mean(arguments), withinPercentage(1e-10));
            assertThat(Graphs.evaluate(family.variance(constants), symbol -> Double.NaN))
                    .isCloseTo(family.variance(arguments), withinPercentage(1e-10));
        }

        @Test
        void theDistributionFunctionIsTheDensitysIntegral() {
            for (double sds : new double[] {-1, 0, 2}) {
                double near = family.mean(arguments) + sds * Math.sqrt(family.variance(arguments));
                double edge =
                        Arrays.stream(grid).filter(value -> value <= near).max().orElseThrow() + width / 2;
                assertThat(Math.exp(family.logCdf(edge, arguments)))
                        .isCloseTo(integral(value -> value < edge ? 1 : 0), within(1e-6));
            }
        }

        @Test
        void theTwoTailsSumToOne() {
            double value = Math.rint(family.mean(arguments)) + 1;
            assertThat(Math.exp(family.logCdf(value, arguments)) + Math.exp(family.logSurvival(value, arguments)))
                    .isCloseTo(1, within(1e-10));
        }

        @Test
        void theScoreOfAValueOrOfASideMatchesFiniteDifferences() {
            double value = Math.rint(family.mean(arguments)) + 1;
            double[] score = new double[arguments.length];
            for (Censoring.Relation relation : Censoring.Relation.values()) {
                Censoring censoring = Censoring.of(relation);
                censoring.score(family, value, arguments, score);
                for (int i = 0; i < score.length; i++) {
                    double[] axis = Vectors.unit(score.length, i);
                    double difference = censoring.logProbability(family, value, Vectors.plus(arguments, 1e-6, axis))
                            - censoring.logProbability(family, value, Vectors.plus(arguments, -1e-6, axis));
                    assertThat(score[i]).isCloseTo(difference / 2e-6, within(1e-5));
                }
            }
        }

        @Test
        void samplesHaveTheMomentsOfTheDensity() {
            RandomGenerator random = Seeds.stream(1, 0);
            double[] sample = DoubleStream.generate(() -> family.sample(arguments, random))
                    .limit(SAMPLES)
                    .toArray();
            double mean = family.mean(arguments);
            double variance = family.variance(arguments);
            double fourth = integral(value -> Math.pow(value - mean, 4));
            assertThat(StatUtils.mean(sample)).isCloseTo(mean, within(4 * Math.sqrt(variance / SAMPLES)));
            assertThat(StatUtils.variance(sample))
                    .isCloseTo(variance, within(4 * Math.sqrt((fourth - variance * variance) / SAMPLES)));
        }
    }

    @Nested
    class Normal extends Contract {
        Normal() {
            super(ObservationModels.NORMAL, false, -20, 24, 2, 1.5);
        }

        /** The value is SciPy's {@code norm.logcdf(-40)}. */
        @Test
        void aFarTailDoesNotUnderflow() {
            assertThat(family.logCdf(-40, new double[] {0, 1})).isCloseTo(-804.6084420137539, within(1e-8));
        }
    }

    @Nested
    class Lognormal extends Contract {
        Lognormal() {
            super(ObservationModels.LOGNORMAL, false, 0, 100, 1, 0.4);
        }
    }

    @Nested
    class Laplace extends Contract {
        Laplace() {
            super(ObservationModels.LAPLACE, false, -30, 34, 2, 0.8);
        }
    }

    @Nested
    class LogLaplace extends Contract {
        LogLaplace() {
            super(ObservationModels.LOGLAPLACE, false, 0, 100, 1, 0.1);
        }
    }

    @Nested
    class Poisson extends Contract {
        Poisson() {
            super(new PoissonFamily(), true, 0, 80, 6.5);
        }

        @Test
        void aFarTailDoesNotUnderflow() {
            assertThat(family.logCdf(1, new double[] {2000})).isCloseTo(Math.log(2001) - 2000, within(1e-9));
        }
    }

    @Nested
    class NegBinomial extends Contract {
        NegBinomial() {
            super(new NegativeBinomialFamily(), true, 0, 300, 6.5, 2.5);
        }
    }

    @Nested
    class Binomial extends Contract {
        Binomial() {
            super(new BinomialFamily(), true, 0, 31, 30, 0.3);
        }

        @Test
        void aLimitCountsOrDoesNot() {
            double[] two = {2, 0.5};
            assertThat(Arrays.stream(Censoring.Relation.values())
                            .map(Censoring::of)
                            .mapToDouble(each -> Math.exp(each.logProbability(family, 1, two)))
                            .toArray())
                    .containsExactly(new double[] {0.5, 0.25, 0.75, 0.25, 0.75}, within(1e-12));
        }
    }

    @Nested
    class StudentT extends Contract {
        StudentT() {
            super(new StudentFamily(), false, -98, 102, 9, 2, 0.8);
        }
    }

    @Nested
    class Gamma extends Contract {
        Gamma() {
            super(new GammaFamily(), false, 0, 40, 3, 1.5);
        }
    }

    @Nested
    class RoundedNormal extends Contract {
        RoundedNormal() {
            super(new RoundedNormalFamily(), true, 0, 80, 30.2, 3);
        }

        @Test
        void allBelowZeroCountsAsZero() {
            assertThat(Math.exp(family.logDensity(0, new double[] {0.5, 4}))).isCloseTo(0.5, within(1e-12));
        }
    }

    @Test
    void everyWrittenFamilyIsUnderContract() {
        List<String> tested = Arrays.stream(getClass().getDeclaredClasses())
                .map(type -> type.getSimpleName().toLowerCase(Locale.ROOT))
                .toList();
        assertThat(ObservationModels.WRITTEN)
                .allMatch(family -> tested.contains(family.name().replace("_", "")));
    }

    @Test
    void anExactValueIsAPointMass() {
        double[] three = {3};
        assertThat(ObservationModels.EXACT.sample(three, Seeds.stream(1, 0))).isEqualTo(3);
        assertThat(ObservationModels.EXACT.logDensity(3, three)).isZero();
        assertThat(ObservationModels.EXACT.logCdf(2.9, three)).isEqualTo(Double.NEGATIVE_INFINITY);
    }
}
