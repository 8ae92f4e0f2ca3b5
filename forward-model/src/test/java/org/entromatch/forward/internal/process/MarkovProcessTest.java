package org.entromatch.forward.internal.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.distribution.PascalDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.ejml.data.DMatrixRMaj;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Scheme;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Each scheme against closed forms. A comparison allows 4.5 standard errors, which chance passes once in 150,000. */
class MarkovProcessTest {
    private static final int PATHS = 20_000;
    private static final double CHANCE = 4.5;

    /** Paths of a model whose lines are separated by bars. */
    private static final class Paths {
        final Swarm swarm;
        final MarkovProcess process;

        Paths(String text, Method method, Steps steps, boolean steered, int count) {
            Prepared model =
                    Prepared.of(Model.parse(text.replace('|', '\n'), "m.em").network(), List.of());
            Slots slots = model.newSlots();
            Assignments assignments = new Assignments.Compiled(model, method != Method.SDE).bind(slots);
            process = MarkovProcess.compile(model, method, Scheme.SPLITTING, steered)
                    .bind(slots, steps, assignments);
            swarm = new Swarm(model.network().states().size(), false);
            swarm.reset(count, 1, 0);
            assignments.initialise(swarm, 0);
        }

        Paths(String text, Method method) {
            this(text, method, Steps.within(method == Method.SDE ? 0.02 : 1e9, 0.007), false, PATHS);
        }

        Paths until(double... stops) {
            for (int i = 0; i < stops.length; i++) {
                process.advance(swarm, i == 0 ? 0 : stops[i - 1], stops[i]);
            }
            return this;
        }

        /** Holds the weighted mean of a function of one state against its expectation. */
        void assertMean(int state, DoubleUnaryOperator function, double expected) {
            var terms = new SummaryStatistics();
            for (int path = 0; path < swarm.size(); path++) {
                terms.addValue(swarm.size()
                        * Math.exp(swarm.logWeights()[path])
                        * function.applyAsDouble(swarm.state(state)[path]));
            }
            assertThat(terms.getMean())
                    .isCloseTo(expected, within(CHANCE * terms.getStandardDeviation() / Math.sqrt(swarm.size())));
        }

        void assertMoments(int state, double mean, double variance) {
            assertMean(state, x -> x, mean);
            assertMean(state, x -> (x - mean) * (x - mean), variance);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"SSA", "LEAP", "SDE"})
    void hasTheRightMomentsInOneStrideOrSeveral(Method method) {
        double kept = Math.exp(-1);
        for (double[] stops : new double[][] {{1}, {0.3, 0.4, 1}}) {
            new Paths("state x = 500|state gone = 0|-> x; 200|x -> gone; x", method)
                    .until(stops)
                    .assertMoments(0, 500 * kept + 200 * (1 - kept), (500 * kept + 200) * (1 - kept));
        }
    }

    /** From none, immigration and death give a Poisson count, whose whole distribution is known. */
    @ParameterizedTest
    @CsvSource({"SSA, 3", "LEAP, 3", "SSA, 150", "LEAP, 150", "LEAP, 1e6"})
    void followsTheMasterEquation(Method method, double rate) {
        Paths paths = new Paths("state X = 0|-> X; " + rate + "|X -> ; X", method).until(2);
        var exact = new PoissonDistribution(rate * -Math.expm1(-2));
        for (double level : new double[] {0.02, 0.3, 0.5, 0.8, 0.98}) {
            int count = exact.inverseCumulativeProbability(level);
            paths.assertMean(0, x -> x <= count ? 1 : 0, exact.cumulativeProbability(count));
        }
    }

    /** A first-order leap of this length would be 60 % low. */
    @Test
    void leapsKeepAGrowthRate() {
        double growth = Math.exp(6);
        new Paths("state X = 1000|X -> 2 X; 3*X|X -> ; 2*X", Method.LEAP)
                .until(6)
                .assertMoments(0, 1000 * growth, 5000 * growth * (growth - 1));
    }

    @Test
    void oneCaseInAHundredMillionDiesOutAsOftenAsItShould() {
        Paths paths = new Paths(
                        "state S = 1e8|state I = 1|state R = 0|S + I -> 2 I; 2.5*S*I/1e8|I -> R; I",
                        Method.LEAP,
                        Steps.within(1e9, 0.01),
                        false,
                        4000)
                .until(100);
        paths.assertMean(2, recovered -> recovered < 1000 ? 1 : 0, 1 / 2.5);
        paths.assertMean(2, recovered -> recovered == 1 ? 1 : 0, 1 / 3.5);
        for (int path = 0; path < paths.swarm.size(); path++) {
            assertThat(StatUtils.sum(paths.swarm.take(path, new double[3]))).isEqualTo(1e8 + 1);
        }
    }

    /** The error of a relaxing species' variance falls with the square of the step. */
    @Test
    void leapsHaveSecondOrder() {
        for (double share : new double[] {0.7, 0.35, 0.1}) {
            Paths paths = new Paths(
                            "state X ~ poisson(1e6)|-> X; 1e6|X -> ; X",
                            Method.LEAP,
                            new Steps(1e9, 1, 1, share),
                            false,
                            100_000)
                    .until(2.1);
            assertThat(StatUtils.variance(paths.swarm.state(0)) / 1e6)
                    .isCloseTo(1, within(share * share / 6 + CHANCE * Math.sqrt(2 / 1e5)));
        }
    }

    /** A promoter stays on or off, whatever moves beside it. Its product has the moments of a filtered telegraph signal. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '!',
            value = {
                "SSA ! d(P) = (1e6*G - P)*dt",
                "LEAP ! d(P) = (1e6*G - P)*dt",
                "SSA ! d(P) = (1e6*G - P)*dt + dW(a)",
                "LEAP ! -> P; 1e6*G|P -> ; P"
            })
    void jumpsStayJumpsBesideWhatIsAbundant(Method method, String product) {
        Paths paths = new Paths("state G = 0|state P = 0|-> G; 0.5*(1 - G)|G -> ; G|" + product, method).until(5, 12);
        paths.assertMean(0, g -> g == 1 ? 1 : 0, 1 / 3.0);
        paths.assertMean(0, g -> g == 0 ? 1 : 0, 2 / 3.0);
        paths.assertMoments(1, 1e6 / 3, 1e12 * (2 / 9.0) / 2.5);
    }

    /** The count is Poisson, given the integral of its rate. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '!',
            value = {
                "state y = 1|d(y) = y*dt|-> X; y ! 6.38905610",
                "state y = 0|d(y) = dt|-> X; 3*y^2 ! 8",
                "state y = 0|d(y) = dt|-> X; 2 + 2*sin(20*pi*t) ! 4",
                "state y = 0|d(y) = dt|-> X; 4*delay(y, 1, 1) ! 3.45865887"
            })
    void aJumpFollowsTheEquationThatSetsItsRate(String model, double integral) {
        new Paths("state X = 0|" + model, Method.SSA).until(2).assertMoments(0, integral, integral);
    }

    /** The integral of the square of Brownian motion has the mean t²/2 and the variance t⁴/3. */
    @Test
    void aJumpFollowsANoisyRate() {
        new Paths("state X = 0|state y = 0|d(y) = dW(a)|-> X; y^2", Method.SSA, Steps.within(0.2, 0.007), false, PATHS)
                .until(2)
                .assertMoments(0, 2, 2 + 16 / 3.0);
    }

    @Test
    void anEquationBesideJumpsIsSolvedClosely() {
        Paths paths = new Paths("state X = 0|state y = 1|-> X; 1|d(y) = -y^2*dt", Method.SSA).until(4);
        assertThat(paths.swarm.state(1)).containsOnly(new double[] {0.2}, within(1e-5));
    }

    @ParameterizedTest
    @EnumSource(names = {"SSA", "LEAP"})
    void burstsAreGeometric(Method method) {
        Paths paths = new Paths("state M = 0|-> geometric(80) M; 2|M -> ; M", method).until(14);
        paths.assertMoments(0, 160, 160 * 81);
        paths.assertMean(0, m -> m <= 20 ? 1 : 0, new PascalDistribution(2, 1 / 81.0).cumulativeProbability(20));
    }

    @ParameterizedTest
    @EnumSource(names = {"SSA", "LEAP"})
    void anEventOnAnEquationFiresOnTimeBesideJumps(Method method) {
        Paths paths = new Paths("state X = 0|state V = 1|-> X; 3*V|d(V) = V*dt|when V > 2: V = V/2", method).until(1);
        assertThat(paths.swarm.state(1)).containsOnly(new double[] {Math.E / 2}, within(1e-4));
        paths.assertMoments(0, 1.5 * Math.E, 1.5 * Math.E);
    }

    /** However the paths lean, their weights give back the model's own expectations. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '!',
            value = {
                "SSA ! state X = 0|-> X; 400",
                "LEAP ! state X = 0|-> X; 400",
                "SDE ! state X = 0|d(X) = 400*dt + 20*dW(a)",
                "SSA ! state X = 0|state Y = 0|d(X) = 400*dt + 20*dW(a)|-> Y; 1"
            })
    void steeringIsUndoneByTheWeights(Method method, String model) {
        var paths = new Paths(model, method, Steps.within(0.25, 0.01), true, PATHS);
        int n = model.contains("Y") ? 2 : 1;
        paths.process.advance(paths.swarm, List.of(new Towards(n, 0, 0.5), new Towards(n, 0.5, 1)), 1);
        assertThat(StatUtils.mean(paths.swarm.state(0))).isGreaterThan(405);
        paths.assertMean(0, x -> 1, 1);
        paths.assertMean(0, x -> x - 400, 0);
        paths.assertMean(0, x -> (x - 400) * (x - 400), 400);
    }

    /** Towards a vague measurement of 440 at the time one. */
    private record Towards(int n, double from, double to) implements Stretch {
        private Lookahead at(double time) {
            var ahead = new Lookahead(new DMatrixRMaj(n, n), new DMatrixRMaj(n, 1));
            ahead.omega().set(0, 1e-3);
            ahead.eta().set(0, 1e-3 * (40 + 400 * time));
            return ahead;
        }

        @Override
        public Lookahead atStart() {
            return at(from);
        }

        @Override
        public Lookahead midway() {
            return at((from + to) / 2);
        }

        @Override
        public double[] drift() {
            return Arrays.copyOf(new double[] {400}, n);
        }

        @Override
        public double[] about() {
            return new double[n];
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '!',
            value = {
                "SSA ! state X = 2|X -> 2 X; X^2 ! passed the limit of 3000000 jumps",
                "LEAP ! state X = 2|X -> 2 X; X^2 ! X blows up",
                "SSA ! state X = 3|gone: X -> ; 1/(X - 1) ! the rate of reaction gone is not finite",
                "SSA ! state X = 0|-> X; 1/(1 - t)^2 ! t = 1",
                "SDE ! state x = 1|d(x) = x^2*dt + dW(a) ! x blows up"
            })
    void aRunawayPathGetsAClearError(Method method, String model, String message) {
        var paths = new Paths(model, method, Steps.within(0.02, 0.01), false, 2);
        paths.swarm.limitJumps(3_000_000);
        assertThatThrownBy(() -> paths.until(50))
                .isInstanceOf(NumericalException.class)
                .hasMessageContaining(message);
    }
}
