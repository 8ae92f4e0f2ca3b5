package org.entromatch.inference.internal.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.Design;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.TooExpensive;
import org.entromatch.common.internal.Vectors;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.inference.internal.likelihood.compiled.CompiledModel;
import org.entromatch.inference.internal.likelihood.marginal.MarginalLikelihood;
import org.entromatch.inference.internal.likelihood.mixture.MixtureLikelihood;
import org.entromatch.inference.internal.likelihood.particle.ParticleLikelihood;
import org.entromatch.inference.internal.likelihood.projection.MasterLikelihood;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

/**
 * What every likelihood method must do, on an Ornstein-Uhlenbeck process. Each has a nested class that inherits the
 * contract.
 */
class LikelihoodMethodTest {
    private static final Network NETWORK = Model.parse(
                    """
        param a = 0.8 ~ lognormal(0, 1)
        param s = 0.6 ~ lognormal(0, 1)
        param e = 0.3 ~ lognormal(0, 1)
        state x ~ normal(2, 0.5)
        d(x) = -a*x*dt + s*dW(w)
        observe y ~ normal(x, e)
        """,
                    "ou.em")
            .network();
    private static final double[] TIMES = {0.5, 1, 1.2, 3};
    private static final double[] VALUES = {1.1, 1.3, 0.4, -0.2};
    private static final double[] AT = {0.7, 0.5, 0.4};

    abstract static class Contract {
        private final LikelihoodMethod method;
        private final Design design;
        private final boolean itemised;
        private final LikelihoodMethod.Compiled compiled;

        private final Network network;
        private final Method name;

        /** Of the log-likelihood. Its gradient is allowed a hundred times as much. */
        double tolerance() {
            return 1e-7;
        }

        Contract(LikelihoodMethod method, Design design, boolean itemised) {
            this(method, Method.EM, NETWORK, design, itemised);
        }

        Contract(LikelihoodMethod method, Method name, Network network, Design design, boolean itemised) {
            this.method = method;
            this.name = name;
            this.network = network;
            this.design = design;
            this.itemised = itemised;
            compiled = method.compile(
                    Likelihoods.compile(network, Solver.of(Method.EM).withRtol(1e-10)));
        }

        private TimeCourses data(double[] values) {
            List<Experiment.Item> items = IntStream.range(0, itemised ? TIMES.length : 0)
                    .mapToObj(row -> new Experiment.Item(row, "row " + row, 0, ""))
                    .toList();
            return new TimeCourses(
                    design,
                    List.of("y"),
                    List.of(),
                    List.of(new Experiment(
                            "",
                            "",
                            TIMES,
                            new double[][] {values},
                            new double[0][],
                            List.of(),
                            List.of(),
                            items,
                            Experiment.UNCENSORED)));
        }

        Likelihood likelihood(double[] values) {
            return compiled.bind(data(values), TaskRunner.SERIAL);
        }

        /** Other cells at each time teach the filter nothing, so it then only predicts. */
        double kalman(double[] values) {
            double mean = 2;
            double variance = 0.25;
            double total = 0;
            for (int row = 0; row < TIMES.length; row++) {
                double decay = Math.exp(-AT[0] * (TIMES[row] - (row == 0 ? 0 : TIMES[row - 1])));
                mean *= decay;
                variance = variance * decay * decay + AT[1] * AT[1] * (1 - decay * decay) / (2 * AT[0]);
                double whole = variance + AT[2] * AT[2];
                total -= 0.5 * (Math.log(2 * Math.PI * whole) + Math.pow(values[row] - mean, 2) / whole);
                double gain = design == Design.TRACKED ? variance / whole : 0;
                mean += gain * (values[row] - mean);
                variance *= 1 - gain;
            }
            return total;
        }

        @Test
        void isListedAndAppliesToItsDesign() {
            assertThat(CompiledModel.METHODS).contains(method);
            assertThat(method.applies(network, data(VALUES), name)).isTrue();
        }

        @Test
        void agreesWithTheKalmanFilterOnEveryDataSetThatItIsBoundTo() {
            double[] others = Vectors.times(0.7, VALUES);
            Likelihood first = likelihood(VALUES);
            assertThat(likelihood(others).value(AT, null)).isCloseTo(kalman(others), within(tolerance()));
            assertThat(first.newEvaluator().at(AT, null)).isCloseTo(kalman(VALUES), within(tolerance()));
        }

        @Test
        void theGradientMatchesFiniteDifferences() {
            Likelihood likelihood = likelihood(VALUES);
            assertThat(likelihood.hasGradient()).isTrue();
            double[] gradient = new double[AT.length];
            likelihood.value(AT, gradient);
            for (int i = 0; i < AT.length; i++) {
                double[] axis = Vectors.unit(AT.length, i);
                assertThat(gradient[i])
                        .isCloseTo(
                                (likelihood.value(Vectors.plus(AT, 1e-5, axis), null)
                                                - likelihood.value(Vectors.plus(AT, -1e-5, axis), null))
                                        / 2e-5,
                                within(Math.min(0.01, 100 * tolerance())));
            }
        }

        @Test
        void thePointwiseTermsSumToTheValue() {
            assertThat(StatUtils.sum(
                            likelihood(VALUES).pointwise().orElseThrow().apply(AT)))
                    .isCloseTo(kalman(VALUES), within(tolerance()));
        }

        @Test
        void aFailureIsZeroProbabilityToASamplerAndAnErrorToAUser() {
            double[] exploding = {-1e4, 1, 1};
            assertThat(likelihood(VALUES).newEvaluator().at(exploding, null)).isEqualTo(Double.NEGATIVE_INFINITY);
            assertThatThrownBy(() -> likelihood(VALUES).value(exploding, null))
                    .isInstanceOfAny(NumericalException.class, TooExpensive.class);
        }
    }

    @Nested
    class Snapshots extends Contract {
        Snapshots() {
            super(SnapshotLikelihood.METHOD, Design.SNAPSHOT, false);
        }
    }

    @Nested
    class Tracks extends Contract {
        Tracks() {
            super(TrackedLikelihood.METHOD, Design.TRACKED, false);
        }
    }

    @Nested
    class Measurements extends Contract {
        Measurements() {
            super(MeasurementLikelihood.METHOD, Design.SNAPSHOT, true);
        }
    }

    /** The same decay without noise, seen through Cauchy errors. */
    @Nested
    class Certain extends Contract {
        Certain() {
            super(
                    CertainLikelihood.METHOD,
                    Method.EM,
                    Model.parse(
                                    """
        param a = 0.8 ~ lognormal(0, 1)
        param s = 0.6 ~ lognormal(0, 1)
        param e = 0.3 ~ lognormal(0, 1)
        state x = s
        d(x) = -a*x*dt
        observe y ~ student_t(1, x, e)
        """,
                                    "decay.em")
                            .network(),
                    Design.TRACKED,
                    false);
        }

        @Override
        double kalman(double[] values) {
            return IntStream.range(0, TIMES.length)
                    .mapToDouble(row -> -Math.log(Math.PI
                            * AT[2]
                            * (1 + Math.pow((values[row] - AT[1] * Math.exp(-AT[0] * TIMES[row])) / AT[2], 2))))
                    .sum();
        }
    }

    /** The grid's error is what its own refinement allows. */
    @Nested
    class Master extends Contract {
        Master() {
            super(MasterLikelihood.METHOD, Method.FSP, NETWORK, Design.TRACKED, false);
        }

        @Override
        double tolerance() {
            return 0.01;
        }
    }

    @Nested
    class Mixture extends Contract {
        Mixture() {
            super(MixtureLikelihood.METHOD, Method.MIXTURE, NETWORK, Design.SNAPSHOT, false);
        }

        @Override
        double tolerance() {
            return 0.01;
        }
    }

    /** Four of the standard errors that it aims at. */
    @Nested
    class Particles extends Contract {
        Particles() {
            super(ParticleLikelihood.METHOD, Method.PARTICLE, NETWORK, Design.TRACKED, false);
        }

        @Override
        double tolerance() {
            return 0.4;
        }

        @Override
        @Test
        void theGradientMatchesFiniteDifferences() {
            assertThat(likelihood(VALUES).hasGradient()).isFalse();
        }
    }

    /** A level that differs between cells, so that a cell's values are jointly Gaussian. */
    @Nested
    class Marginal extends Contract {
        Marginal() {
            super(
                    MarginalLikelihood.METHOD,
                    Method.MARGINAL,
                    Model.parse(
                                    """
                            param a = 0.8 ~ lognormal(0, 1)
                            param s = 0.6 ~ lognormal(0, 1)
                            param e = 0.3 ~ lognormal(0, 1)
                            state x ~ normal(2, s)
                            d(x) = -a*x*dt
                            observe y ~ normal(x, e)
                            """,
                                    "level.em")
                            .network(),
                    Design.SNAPSHOT,
                    false);
        }

        @Override
        double tolerance() {
            return 1e-5;
        }

        @Override
        double kalman(double[] values) {
            return IntStream.range(0, TIMES.length)
                    .mapToDouble(row -> {
                        double decay = Math.exp(-AT[0] * TIMES[row]);
                        return new NormalDistribution(2 * decay, Math.hypot(AT[1] * decay, AT[2]))
                                .logDensity(values[row]);
                    })
                    .sum();
        }
    }

    @Test
    void everyMethodIsUnderContract() {
        assertThat(Arrays.stream(getClass().getDeclaredClasses())
                        .filter(type -> type.getSuperclass() == Contract.class))
                .hasSameSizeAs(CompiledModel.METHODS);
    }
}
