package org.entromatch.inference.internal.sample.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.entromatch.common.Estimate;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Vectors;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.density.Point;
import org.entromatch.inference.internal.density.Targets;
import org.entromatch.inference.internal.fit.posterior.Estimates;
import org.entromatch.inference.internal.sample.mcmc.Convergence;
import org.entromatch.inference.internal.sample.mcmc.ConvergenceMonitor;
import org.entromatch.inference.internal.sample.mcmc.Draws;
import org.entromatch.inference.internal.sample.mcmc.Mcmc;
import org.entromatch.inference.internal.sample.mcmc.Nuts;
import org.entromatch.inference.internal.sample.mcmc.Schedule;
import org.entromatch.inference.internal.search.LocalSearch;
import org.entromatch.inference.internal.search.Optimum;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StraightenedTest {
    /** x ~ normal(0, 1), y ~ normal(x²/2, 0.05 exp(x/4)) and z ~ normal(y x/4, 0.02). */
    private static final LogDensity TWISTED = Targets.of(3, (p, gradient) -> {
        double width = 0.05 * Math.exp(p[0] / 4);
        double a = (p[1] - p[0] * p[0] / 2) / width;
        double b = (p[2] - p[1] * p[0] / 4) / 0.02;
        gradient[0] = -p[0] + a * p[0] / width + (a * a - 1) / 4 + b * p[1] / 4 / 0.02;
        gradient[1] = -a / width + b * p[0] / 4 / 0.02;
        gradient[2] = -b / 0.02;
        return -0.5 * (p[0] * p[0] + a * a + b * b) - p[0] / 4;
    });

    private static Straightened straighten(LogDensity density) {
        LocalSearch optimizer = LocalSearch.LBFGS;
        Optimum mode = optimizer.summit(density, optimizer.refine(density, new double[density.dimension()]));
        return Straightened.of(() -> density, mode.gaussian(), Work.serial(1));
    }

    @Test
    void leavesAGaussianAlone() {
        Straightened straight = straighten(Targets.gaussian(Targets.ridge(4, 0.01)));
        assertThat(straight.ridges()).isZero();
        assertThat(straight.gradients()).isZero();
        assertThat(straight.back().apply(new double[] {1, 2, 3, 4})).containsExactly(1, 2, 3, 4);
    }

    @ParameterizedTest
    @ValueSource(doubles = {-9, -1.3, 0.4, 2.2})
    void jacobianAndGradientMatchDifferences(double along) {
        Straightened straight = straighten(TWISTED);
        LogDensity density = straight.density().get();
        double[] position = {along, 0.03, -0.01};
        Point point = Point.withGradient(density, position);
        double[][] jacobian = new double[3][];
        double h = 1e-6;
        for (int i = 0; i < 3; i++) {
            double[] unit = Slice.with(new double[2], i, 1);
            double[] ahead = Vectors.plus(position, h, unit);
            double[] behind = Vectors.plus(position, -h, unit);
            double slope = (density.at(ahead, null) - density.at(behind, null)) / (2 * h);
            assertThat(point.gradient()[i]).isCloseTo(slope, within(1e-5 * (1 + Math.abs(slope))));
            jacobian[i] = Vectors.times(
                    0.5 / h,
                    Vectors.plus(
                            straight.back().apply(ahead), -1, straight.back().apply(behind)));
        }
        assertThat(point.value() - TWISTED.at(straight.back().apply(position), null))
                .isCloseTo(Math.log(Math.abs(CommonOps_DDRM.det(new DMatrixRMaj(jacobian)))), within(1e-6));
    }

    @Test
    void aCurvedRidgeIsSampledRightlyAtNearlyTheCostOfAGaussian() {
        Straightened straight = straighten(TWISTED);
        assertThat(straight.ridges()).isEqualTo(1);
        var schedule = new Schedule(4, Schedule.AUTOMATIC, 2000);
        Draws draws = Mcmc.run(new Nuts(), straight, new ConvergenceMonitor(p -> p), schedule, Work.serial(2));
        Estimate y = Estimates.of("y", 0, draws.column(1));
        Estimate xz = Estimates.of("xz", 0, draws.of(p -> p[0] * p[2]));
        assertThat(y.mean()).isCloseTo(0.5, within(4 * y.mcse()));
        assertThat(xz.mean()).isCloseTo(3.0 / 8, within(4 * xz.mcse()));
        assertThat(draws.gradients() / Convergence.of(draws).ess()).isLessThan(20);
    }
}
