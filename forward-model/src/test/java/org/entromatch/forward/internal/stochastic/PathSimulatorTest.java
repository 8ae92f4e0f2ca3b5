package org.entromatch.forward.internal.stochastic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.entromatch.common.Method;
import org.entromatch.common.Scheme;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.forward.Model;
import org.entromatch.forward.Moments;
import org.entromatch.forward.Simulation;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Each comparison allows 4.5 standard errors, which chance passes once in 150,000 times. */
class PathSimulatorTest {
    private static final int PATHS = 20_000;
    private static final double[] NONE = {};

    private static Moments sample(String model, Method method, double... times) {
        return Simulation.sampled(Model.parse(model, "test.em"), times, method, PATHS, 1);
    }

    private static void assertMoments(
            Moments sample, int time, int state, double mean, double variance, double kurtosis) {
        assertThat(sample.mean()[time][state]).isCloseTo(mean, within(4.5 * Math.sqrt(variance / PATHS)));
        assertThat(sample.covariance()[time][state][state])
                .isCloseTo(variance, within(4.5 * variance * Math.sqrt((kurtosis - 1) / PATHS)));
    }

    private static void assertPoisson(Moments sample, int time, double mean) {
        assertMoments(sample, time, 0, mean, mean, 3 + 1 / mean);
    }

    @ParameterizedTest
    @EnumSource(
            value = Method.class,
            names = {"SSA", "LEAP", "SDE"})
    void birthAndDeathStaysPoisson(Method method) {
        assertPoisson(sample("state X ~ poisson(60)\n-> X; 20\nX -> ; X", method, 0.7), 0, 20 + 40 * Math.exp(-0.7));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "t^2; 9",
                "2 + 2*sin(2*pi*t); 6",
                "if(t > 1 and t < 1.001, 4000, 0); 4",
                "500*exp(-((t - 2)*100)^2)/sqrt(pi); 5",
                "3*sqrt(t)/sqrt(3); 6"
            })
    void jumpsAreExactForRatesThatVaryInTime(String rate, double integral) {
        assertPoisson(sample("state X = 0\n-> X; " + rate, Method.SSA, 3), 0, integral);
    }

    @Test
    void aSteadyStartIsStationaryAndThenFollowsTime() {
        Moments result = sample("start steady\nstate X = 0\n-> X; if(t > 0, 0, 4)\nX -> ; 0.5*X", Method.SSA, 0, 2);
        assertPoisson(result, 0, 8);
        assertPoisson(result, 1, 8 * Math.exp(-1));
    }

    @Test
    void aSteadyStartIsTheProcessesOwnAndNotItsGaussian() {
        // The density is proportional to exp(-x²/2 - x⁴/4), with variance 0.4679; the linear noise approximation has 1.
        Moments result = sample("start steady\nstate x = 0\nd(x) = -(x + x^3)*dt + sqrt(2)*dW(a)", Method.SDE, 0);
        assertMoments(result, 0, 0, 0, 0.4679, 3);
    }

    @Test
    void eventsAndExtrinsicNoiseActOnEachPath() {
        Moments result = sample("vary k ~ normal(2, 0.5)\nstate x = 0\nd(x) = k*dt\nat 1: x = 3*x", Method.SDE, 1, 2);
        assertMoments(result, 0, 0, 6, 2.25, 3);
        assertMoments(result, 1, 0, 8, 4, 3);
    }

    /** The relative error in the variance of geometric Brownian motion. */
    private static double bias(Scheme scheme, double step) {
        Prepared model = Prepared.of(
                Model.parse("state x = 1\nd(x) = x*dt + 0.1*x*dW(a) + 0.1*x*dW(b)", "m.em")
                        .network(),
                List.of());
        PathSimulator simulator = new PathSimulator(
                model,
                Solver.of(Method.SDE).withStep(step),
                scheme,
                model.network().stateSymbols());
        Ensemble ensemble = simulator.ensemble(NONE, Protocol.of(model, new double[] {1}), PATHS, TaskRunner.SERIAL);
        return ensemble.moments(10 * PATHS, 1, false, TaskRunner.SERIAL).covariance(0, 0, 0)
                        / (Math.exp(2) * Math.expm1(0.02))
                - 1;
    }

    @Test
    void theDefaultSchemeIsAccurateWhereEulerIsNot() {
        double chance = 4.5 * Math.sqrt(2.4 / (10 * PATHS));
        double euler = (Math.pow(1.5625 + 0.005, 4) - Math.pow(1.5625, 4)) / (Math.exp(2) * Math.expm1(0.02)) - 1;
        assertThat(bias(Scheme.EULER, 0.25)).isCloseTo(euler, within(chance)).isLessThan(-0.4);
        assertThat(bias(Scheme.SPLITTING, 0.25)).isCloseTo(0, within(chance));
    }

    @Test
    void theStepIsRefinedForAFastOscillator() {
        Moments result = sample(
                "state x = 1\nstate v = 0\nd(x) = 20*v*dt + 0.1*dW(a)\nd(v) = -20*x*dt + 0.1*dW(b)", Method.SDE, 2);
        assertMoments(result, 0, 0, Math.cos(40), 0.02, 3);
    }

    private static Ensemble ensemble(String text, Solver solver, double... times) {
        Prepared model = Prepared.of(Model.parse(text, "m.em").network(), List.of());
        return PathSimulator.of(model, solver, model.network().stateSymbols())
                .ensemble(NONE, Protocol.of(model, times), 999, TaskRunner.SERIAL);
    }

    @Test
    void threadsDoNotChangeTheResult() {
        Ensemble ensemble = ensemble("state X = 5\n-> X; 3\nX -> ; X", PathSimulator.BY_COST, 1, 2);
        assertThat(ensemble.moments(999, 7, true, TaskRunner.threads(3)).covariances())
                .isDeepEqualTo(ensemble.moments(999, 7, true, TaskRunner.SERIAL).covariances());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '!',
            value = {
                "state X = 5|-> X; 3|X -> ; X ! SSA",
                "state X = 5|-> X; 3e6|X -> ; X ! LEAP",
                "state X = 5|state y = 1|-> X; y|d(y) = -y*dt ! SSA",
                "state x = 1|d(x) = dW(a) ! SDE"
            })
    void theMethodIsChosenByCostAndNeverMakesReactionsGaussian(String model, Method expected) {
        assertThat(ensemble(model.replace('|', '\n'), PathSimulator.BY_COST, 10).method())
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @EnumSource(names = {"SSA", "LEAP", "SDE"})
    void aPathAmongOthersIsThePathDrawnAlone(Method method) {
        for (String equation : List.of("", "d(y) = (sin(X/50) - y)*dt + 0.1*y*dW(b)\n")) {
            Ensemble ensemble = ensemble(
                    "state X ~ poisson(30)\nstate y = 1\n-> X; if(t > 1.2, 900, 20)*exp(-y)\nX -> ; X\nat 1.5: y = 2*y\n"
                            + equation,
                    Solver.of(method),
                    0,
                    1,
                    2);
            List<double[][]> together = ensemble.paths(13, 7, TaskRunner.SERIAL);
            assertThat(together).hasSize(13);
            for (int i = 0; i < together.size(); i++) {
                ensemble.forEach(
                        i, i + 1, 7, (index, alone) -> assertThat(alone).isDeepEqualTo(together.get(index)));
            }
        }
    }
}
