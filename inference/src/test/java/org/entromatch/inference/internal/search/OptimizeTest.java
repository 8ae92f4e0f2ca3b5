package org.entromatch.inference.internal.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Vectors;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.Matrices;
import org.entromatch.inference.internal.density.Point;
import org.entromatch.inference.internal.density.Targets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class OptimizeTest {
    private static Function<RandomGenerator, double[]> around(double sd, int dimension) {
        return Targets.ball(sd, new double[dimension])::draw;
    }

    @ParameterizedTest
    @EnumSource(LocalSearch.class)
    void climbsRosenbrockInTwentyDimensions(LocalSearch optimizer) {
        Climb climb = optimizer.refine(Targets.rosenbrock(20), new double[20]);
        assertThat(climb.converged()).isTrue();
        assertThat(Arrays.stream(climb.position()))
                .allSatisfy(x -> assertThat(x).isCloseTo(1, within(1e-2)));
    }

    @ParameterizedTest
    @EnumSource(LocalSearch.class)
    void climbsANoisyRidgeBesideFailures(LocalSearch optimizer) {
        Gaussian ridge = Targets.ridge(4, 1e-3);
        LogDensity density = Targets.restricted(Targets.noisy(Targets.gaussian(ridge), 1e-5), x -> x[3] < 4.1);
        Climb climb = optimizer
                .summit(density, optimizer.refine(density, new double[4]))
                .top();
        assertThat(climb.converged()).isTrue();
        assertThat(Vectors.largestMagnitude(ridge.whiten(climb.position()))).isLessThan(0.05);
    }

    @ParameterizedTest
    @EnumSource(LocalSearch.class)
    void keepsItsBestPointWhenThereIsNoTop(LocalSearch optimizer) {
        LogDensity slope = Targets.of(1, (x, gradient) -> {
            gradient[0] = 1;
            return x[0];
        });
        Climb climb = optimizer.climb(slope, new double[1], 1, Double.NEGATIVE_INFINITY);
        assertThat(climb.converged()).isFalse();
        assertThat(climb.value()).isGreaterThan(100).isEqualTo(climb.position()[0]);
    }

    @Test
    void curvatureRecoversAnIllConditionedCovarianceThroughNoise() {
        Gaussian ridge = Targets.ridge(5, 1e-5);
        Curvature curvature = Curvature.at(Targets.noisy(Targets.gaussian(ridge), 1e-5), ridge.mean());
        assertThat(curvature.definite()).isTrue();
        DMatrixRMaj product =
                Matrices.product(new DMatrixRMaj(curvature.precision()), new DMatrixRMaj(ridge.covariance()));
        for (int i = 0; i < 5; i++) {
            assertThat(product.get(i, i)).isCloseTo(1, within(0.01));
            for (int j = 0; j < 5; j++) {
                assertThat(curvature.gaussian().covariance()[i][j])
                        .isCloseTo(ridge.covariance()[i][j], withinPercentage(1));
            }
        }
    }

    @Test
    void aFlatDirectionIsNotDefiniteButStillGivesACovariance() {
        LogDensity trough = Targets.of(2, (x, gradient) -> {
            Arrays.fill(gradient, -(x[0] + x[1]));
            return -0.5 * (x[0] + x[1]) * (x[0] + x[1]);
        });
        Curvature curvature = Curvature.at(trough, new double[2]);
        assertThat(curvature.definite()).isFalse();
        assertThat(curvature.gaussian().covariance()[0][0]).isBetween(100.0, 1000.0);
    }

    @Test
    void findsRivalsWithTheirMasses() {
        LogDensity density =
                Targets.mixture(new double[] {0.3, 0.7}, Targets.ball(0.1, -2, 0), Targets.ball(0.2, 3, 1));
        Search search = new Multistart(LocalSearch.LBFGS, 32, 32)
                .search(() -> density, new double[] {-2, 1}, around(3, 2), Work.serial(1));
        assertThat(search.hasRivals()).isTrue();
        assertThat(search.shares()).containsExactly(new double[] {0.3, 0.7}, within(1e-3));
        assertThat(search.heaviest().position()).containsExactly(new double[] {3, 1}, within(1e-3));
        assertThat(search.optima().stream().mapToInt(Optimum::starts).sum()).isEqualTo(32);
    }

    @Test
    void aDetourLeadsOutOfATrapThatHoldsEveryStart() {
        LogDensity density = Targets.mixture(new double[] {0.5, 0.5}, Targets.ball(3, 0, 0), Targets.ball(0.001, 7, 7));
        Multistart plain = Multistart.of(LocalSearch.LBFGS, 0);
        Search trapped = plain.search(() -> density, null, around(1, 2), Work.serial(1));
        Search freed = plain.retryingVia(() -> Targets.gaussian(Targets.ball(1, 7, 7)))
                .search(() -> density, null, around(1, 2), Work.serial(1));
        assertThat(trapped.best().position()).containsExactly(new double[] {0, 0}, within(1e-3));
        assertThat(freed.best().position()).containsExactly(new double[] {7, 7}, within(1e-3));
    }

    @Test
    void aDetourHidesNoRival() {
        LogDensity density =
                Targets.mixture(new double[] {0.3, 0.7}, Targets.ball(0.1, -2, 0), Targets.ball(0.2, 3, 1));
        Search search = Multistart.of(LocalSearch.LBFGS, 0)
                .retryingVia(() -> Targets.gaussian(Targets.ball(1, 3, 1)))
                .search(() -> density, null, around(3, 2), Work.serial(1));
        assertThat(search.shares()).containsExactly(new double[] {0.3, 0.7}, within(1e-3));
    }

    @Test
    void redrawsStartsThatFailAndStopsOnceTheyAgree() {
        LogDensity density = Targets.restricted(Targets.gaussian(Targets.ball(0.1, 3, 0)), x -> x[0] > 2.5);
        Search search =
                Multistart.of(LocalSearch.LBFGS, 0).search(() -> density, new double[2], around(3, 2), Work.serial(1));
        assertThat(search.climbs()).hasSize(Multistart.MIN_BY_DEFAULT);
        assertThat(search.best().starts()).isEqualTo(Multistart.MIN_BY_DEFAULT);
        assertThat(search.hasRivals()).isFalse();
    }

    @Test
    void keepsLookingOnceStartsDisagree() {
        LogDensity density = Targets.mixture(new double[] {1, 1e-20}, Targets.ball(0.1, -3), Targets.ball(0.1, 3));
        Search search = Multistart.of(LocalSearch.LBFGS, 0)
                .search(() -> density, new double[] {3}, around(3, 1), Work.serial(1));
        assertThat(search.climbs()).hasSize(16);
        assertThat(search.optima()).hasSize(1);
        assertThat(search.best().position()[0]).isCloseTo(-3, within(1e-4));
    }

    @Test
    void hopsToAPeakThatFewStartsReach() {
        // Each of eight coordinates has a low peak and a high one, so one start in 256 ends on the highest.
        LogDensity one = Targets.mixture(new double[] {1, 1e-3}, Targets.ball(0.2, -1), Targets.ball(0.2, 1));
        LogDensity density = Targets.of(8, (x, gradient) -> IntStream.range(0, 8)
                .mapToDouble(i -> {
                    Point point = Point.withGradient(one, new double[] {x[i]});
                    gradient[i] = point.gradient()[0];
                    return point.value();
                })
                .sum());
        Search search = Multistart.of(LocalSearch.LBFGS, 8).search(() -> density, null, around(1, 8), Work.serial(1));
        assertThat(Arrays.stream(search.best().position())).allMatch(x -> x < 0);
        assertThat(search.best().starts()).isZero();
        assertThat(search.climbs()).hasSize(8);
    }

    @Test
    void aStartInADipIsNotAnOptimum() {
        LogDensity density = Targets.mixture(new double[] {1, 1}, Targets.ball(0.3, -1, 0), Targets.ball(0.3, 1, 0));
        Search search =
                Multistart.of(LocalSearch.LBFGS, 1).search(() -> density, new double[2], around(1, 2), Work.serial(1));
        assertThat(Math.abs(search.best().position()[0])).isCloseTo(1, within(1e-4));
    }

    @Test
    void saysWhenNoStartCanBeEvaluated() {
        LogDensity nowhere = Targets.restricted(Targets.banana(), x -> false);
        assertThatThrownBy(() ->
                        Multistart.of(LocalSearch.LBFGS, 2).search(() -> nowhere, null, around(1, 2), Work.serial(1)))
                .isInstanceOf(NumericalException.class);
    }
}
