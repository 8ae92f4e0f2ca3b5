package org.entromatch.inference.internal.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.network.Network;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SmootherTest {
    private static final double NONE = Double.NaN;

    private static double[][] smooth(String text, double[] times, double[] values) {
        Network network = Model.parse(text, "test.em").network();
        Dynamics dynamics = Likelihoods.compile(network, Solver.of(Method.EM).withRtol(1e-10));
        var cell = new Experiment("", "", times, new double[][] {values}, new double[0][], List.of());
        return new Smoother(dynamics, network.stateSymbols()).smooth(cell, cell.protocol(), new double[0]);
    }

    /** Conditions a Gaussian process on all measurements at once. */
    private static void assertConditional(
            double[] smoothed, double mean, double variance, double[] cross, DMatrixRMaj measured, double[] residuals) {
        var weights = new DMatrixRMaj(cross.length, 1);
        assertThat(CommonOps_DDRM.solve(measured, new DMatrixRMaj(cross), weights))
                .isTrue();
        assertThat(smoothed[0]).isCloseTo(mean + CommonOps_DDRM.dot(weights, new DMatrixRMaj(residuals)), within(1e-6));
        assertThat(smoothed[1]).isCloseTo(variance - CommonOps_DDRM.dot(weights, new DMatrixRMaj(cross)), within(1e-6));
    }

    /** The weight of what happened at one time on the state at a later one: decay, and the halving at t = 2. */
    private static double carried(double from, double to) {
        return Math.exp(from - to) * (from < 2 && to >= 2 ? 0.5 : 1);
    }

    /** The integral of a power of that weight, over all earlier times. */
    private static double integral(double time, int power) {
        double early = Math.min(time, 2);
        double before =
                -Math.expm1(-power * early) / power * Math.pow(Math.exp(early - time) * (time >= 2 ? 0.5 : 1), power);
        return before - Math.expm1(-power * (time - early)) / power;
    }

    private static double covariance(double s, double t) {
        return 0.25 * integral(s, 1) * integral(t, 1)
                + 0.49 * integral(Math.min(s, t), 2) * carried(Math.min(s, t), Math.max(s, t));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.3, 0})
    void equalsTheGaussianProcessThroughAnEventAndWithAValueThatVaries(double error) {
        double[] times = {0, 0.5, 1, 1.5, 2, 2.5, 3, 4};
        double[] values = {NONE, 1.1, NONE, 2.4, NONE, 1.2, 2.6, NONE};
        int[] seen = {1, 3, 5, 6};
        double[][] smoothed = smooth(
                """
                vary k ~ normal(2, 0.5)
                state x = 0
                d(x) = (k - x)*dt + 0.7*dW(a)
                at 2: x = x/2
                """
                        + (error > 0 ? "observe y ~ normal(x, 0.3)" : "observe y = x"),
                times,
                values);

        var measured = new DMatrixRMaj(4, 4);
        Arrays.setAll(
                measured.data,
                at -> covariance(times[seen[at / 4]], times[seen[at % 4]]) + (at / 4 == at % 4 ? error * error : 0));
        double[] residuals = Arrays.stream(seen)
                .mapToDouble(row -> values[row] - 2 * integral(times[row], 1))
                .toArray();
        for (int row = 0; row < times.length; row++) {
            double time = times[row];
            assertConditional(
                    smoothed[row],
                    0,
                    1,
                    Arrays.stream(seen)
                            .mapToDouble(j -> 0.5 * integral(times[j], 1))
                            .toArray(),
                    measured,
                    residuals);
            assertConditional(
                    Arrays.copyOfRange(smoothed[row], 2, 4),
                    2 * integral(time, 1),
                    covariance(time, time),
                    Arrays.stream(seen)
                            .mapToDouble(j -> covariance(time, times[j]))
                            .toArray(),
                    measured,
                    residuals);
        }
    }

    @Test
    void givesABrownianBridgeUnderAConservationLaw() {
        double[][] smoothed = smooth(
                """
                state a = 0
                state b = 10
                d(a) = 2*dW(w)
                d(b) = -2*dW(w)
                observe y = a
                """,
                new double[] {1, 4},
                new double[] {NONE, 6});

        assertThat(smoothed[0]).containsExactly(new double[] {1.5, 3, 8.5, 3}, within(1e-8));
    }
}
