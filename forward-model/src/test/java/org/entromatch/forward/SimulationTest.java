package org.entromatch.forward;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Map;
import org.entromatch.common.Integrator;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Solver;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Graphs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The moment equations against closed forms. */
class SimulationTest {
    private static Moments solve(String model, Method method, Integrator integrator, double... times) {
        return Simulation.moments(Model.parse(model, "test.em"), times, new Solver(method, integrator, 1e-9));
    }

    private static Moments solve(String model, double... times) {
        return solve(model, Method.EM, Integrator.AUTO, times);
    }

    @ParameterizedTest
    @EnumSource(Integrator.class)
    void ornsteinUhlenbeck(Integrator integrator) {
        Moments result =
                solve("state x ~ normal(3, 0.5)\nd(x) = 2*(1 - x)*dt + 0.7*dW(a)", Method.EM, integrator, 1e-9, 0.8);
        assertThat(result.mean()[1][0]).isCloseTo(1 + 2 * Math.exp(-1.6), within(1e-7));
        assertThat(result.covariance()[1][0][0]).isCloseTo(0.1225 + (0.25 - 0.1225) * Math.exp(-3.2), within(1e-7));
    }

    @Test
    void multiplicativeNoiseSeparatesTheMethods() {
        String model = "state x = 1\nd(x) = 0.3*x*dt + 0.5*x*dW(a)";
        assertThat(solve(model, 2).covariance()[0][0][0]).isCloseTo(Math.exp(1.2) * Math.expm1(0.5), within(1e-7));
        assertThat(solve(model, Method.LNA, Integrator.AUTO, 2).covariance()[0][0][0])
                .isCloseTo(Math.exp(1.2) * 0.5, within(1e-7));
        assertThat(solve(model, Method.ODE, Integrator.AUTO, 2).covariance()[0][0][0])
                .isZero();
    }

    @Test
    void sharedLabelsCorrelateNoise() {
        Moments result = solve("state x = 0\nstate y = 0\nd(x) = 2*dW(a)\nd(y) = 3*dW(a) + 4*dW(b)", 1);
        assertThat(result.covariance()[0][0][1]).isCloseTo(6, within(1e-9));
        assertThat(result.sd(0, 1)).isCloseTo(5, within(1e-9));
    }

    /** A chain of 3 states has a dense Newton matrix and unrolled code; one of 20 has a Lyapunov solve and loops. */
    @ParameterizedTest
    @CsvSource({"3, AUTO", "3, STIFF", "20, AUTO", "20, STIFF"})
    void stiffChainIsMultinomial(int length, Integrator integrator) {
        String model =
                """
                param N = %d
                for i in 0..N-1 {
                  state X[i] = if(i == 0, 100, 0)
                }
                state Out = 0
                for i in 0..N-2 {
                  X[i] -> X[i+1]; 1e8*X[i]
                  X[i+1] -> X[i]; 1e8*X[i+1]
                }
                X[0] -> Out; N*X[0]
                """
                        .formatted(length);
        Moments result = Simulation.moments(
                Model.parse(model, "chain.em"), new double[] {1}, new Solver(Method.EM, integrator, 1e-6));
        double share = Math.exp(-1) / length;
        assertThat(result.mean()[0][1]).isCloseTo(100 * share, withinPercentage(0.01));
        assertThat(result.covariance()[0][1][1]).isCloseTo(100 * share * (1 - share), withinPercentage(0.01));
        assertThat(result.covariance()[0][length][1])
                .isCloseTo(-100 * share * (1 - Math.exp(-1)), withinPercentage(0.01));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "if(t >= 70 and t < 70.001, 1000, 0); 1",
                "if((t - 70)^2 < 1e-6, 500, 0); 1",
                "if(t % 24 < 0.001, 1000, 0); 5",
                "max(0, 1 - abs(t - 70)/0.001)*1000; 1",
                "exp(-((t - 70)/0.001)^2)*1000/sqrt(pi); 1",
                "(tanh((t - 70)/1e-4) - tanh((t - 70.001)/1e-4))*500; 1",
                "if(sin(t*pi/10) > cos(0.001*pi/10), 500, 0); 5"
            })
    void noPulseIsSteppedOver(String rate, double area) {
        assertThat(solve("state x = 0\nd(x) = (" + rate + ")*dt", 100).mean()[0][0])
                .isCloseTo(area, within(1e-5));
    }

    @Test
    void aMeasurementSeesTheEventAtItsTime() {
        Moments result = solve("state x ~ normal(1, 1)\nd(x) = 0*dt\nat 0: x = x + 1\nat 0.3: x = x^2", 0, 0.29, 0.3);
        assertThat(Arrays.stream(result.mean()).mapToDouble(row -> row[0])).containsExactly(2.0, 2.0, 5.0);
        assertThat(result.covariance()[2][0][0]).isCloseTo(4 * 4 + 2, within(1e-12));
    }

    @ParameterizedTest
    @EnumSource(
            value = Integrator.class,
            names = {"AUTO", "STIFF"})
    void steadyStartKeepsConservationLawsAndWaitsForSlowModes(Integrator integrator) {
        String model =
                "start steady\nstate A = 10\nstate B = 0\nstate M = 0\nA -> B; 3*A*(1 + t)\nB -> A; B\n-> M; 1e-5\nM -> ; 1e-6*M";
        Moments result = Simulation.moments(
                Model.parse(model, "m.em"), new double[] {0}, new Solver(Method.EM, integrator, 1e-7));
        assertThat(result.mean()[0]).containsExactly(new double[] {2.5, 7.5, 10}, within(1e-4));
        assertThat(result.covariance()[0][0][1]).isCloseTo(-10 * 0.25 * 0.75, within(1e-4));
        assertThat(result.covariance()[0][2][2]).isCloseTo(10, within(1e-4));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "state x = 1\nd(x) = x*dt",
                "state x = 0\nd(x) = dW(a)",
                "state x = 0\nd(x) = x*dt + dW(a)",
                "state x = 1\nstate y = 0\nd(x) = y*dt\nd(y) = ((1 - x^2)*y - x)*dt"
            })
    void steadyStartSaysWhenThereIsNone(String model) {
        assertThatThrownBy(() -> Simulation.moments(
                        Model.parse("start steady\n" + model, "m.em"), new double[] {1}, Solver.of(Method.EM)))
                .isInstanceOf(NumericalException.class)
                .hasMessageContaining("no stable stationary state");
    }

    /** The states are constant, so y(1) is the Gaussian average of the term. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "a^4*b^3",
                "a*exp(0.5*a - b)",
                "b*exp(-b)/(1 + exp(2*a))",
                "sin(a*b)",
                "tanh(a + 2*b)*a",
                "(a^2 + b)/(2 + b^2)"
            })
    void quadratureIsTheGaussianIntegral(String term) {
        String model =
                "state a ~ normal(0.3, 0.5)\nstate b ~ normal(1 - a, 0.4)\nstate y = 0\nd(y) = (" + term + ")*dt";
        Expr g = Model.parse(model, "m.em").network().states().get(2).drift();
        double expected = 0;
        for (double u = -7; u <= 7; u += 0.25) {
            for (double v = -7; v <= 7; v += 0.25) {
                Map<String, Double> at = Map.of("a", 0.3 + 0.5 * u, "b", 0.7 - 0.5 * u + 0.4 * v);
                expected += Graphs.evaluate(g, name -> at.get(name.name()))
                        * Math.exp(-(u * u + v * v) / 2)
                        / (32 * Math.PI);
            }
        }
        assertThat(solve(model, Method.EM_QUADRATURE, Integrator.AUTO, 1).mean()[0][2])
                .isCloseTo(expected, within(1e-4));
    }

    @Test
    void quadratureInManyVariablesIsAccurateForSmoothTerms() {
        String model =
                "for i in 0..5 {\nstate a[i] ~ normal(1, 0.1)\n}\nstate y = 0\nd(y) = exp(-sum(i in 0..5, a[i]^2)/2)*dt";
        double each = Math.exp(-0.5 / 1.01) / Math.sqrt(1.01);
        assertThat(solve(model, Method.EM_QUADRATURE, Integrator.AUTO, 1).mean()[0][6])
                .isCloseTo(Math.pow(each, 6), withinPercentage(0.01));
    }

    @Test
    void initialValuesHaveTheirFamiliesMoments() {
        Moments result = solve("state a ~ lognormal(1, 0.5)\nstate b ~ poisson(a)\nstate c = 10 - b", 0);
        double mean = Math.exp(1.125);
        double variance = mean * mean * Math.expm1(0.25);
        assertThat(result.mean()[0]).containsExactly(new double[] {mean, mean, 10 - mean}, within(1e-12));
        assertThat(result.covariance()[0][1])
                .containsExactly(new double[] {variance, variance + mean, -variance - mean}, within(1e-9));
    }

    @Test
    void smallUnitsKeepTheirRelativeAccuracy() {
        Moments result = Simulation.moments(
                Model.parse("state x = 1e-9\nd(x) = -x*dt", "m.em"), new double[] {5}, Solver.of(Method.EM));
        assertThat(result.mean()[0][0]).isCloseTo(1e-9 * Math.exp(-5), withinPercentage(0.001));
    }

    @ParameterizedTest
    @EnumSource(Integrator.class)
    void aBlowUpNamesTheStateAndTheTime(Integrator integrator) {
        assertThatThrownBy(() -> solve(
                        "state calm = 1\nstate wild = 1\nd(calm) = -calm*dt\nd(wild) = wild^2*dt",
                        Method.EM,
                        integrator,
                        5))
                .isInstanceOf(NumericalException.class)
                .hasMessageContaining("wild")
                .hasMessageMatching(".*t = (1|0.9999|1.0000).*");
    }

    @Test
    void aLongProgramIsCutIntoPiecesThatAgreeWithAShortOne() {
        String ring =
                "for i in 0..N-1 {\nstate r[i] ~ normal(1 - i %% 3, 0.3)\nd(r[i]) = (exp(-r[i])/(exp(2*r[i - i %% 3 + (i+1) %% 3]) + 1) - 0.3)*dt + 0.3*dW(w[i])\n}\nparam N = %d";
        Moments three = solve(ring.formatted(3), 5);
        Moments many = solve(ring.formatted(90), 5);
        assertThat(many.mean()[0][88]).isCloseTo(three.mean()[0][1], within(1e-7));
        assertThat(many.covariance()[0][88][89]).isCloseTo(three.covariance()[0][1][2], within(1e-7));
    }

    @Test
    void anEventWithinRoundingOfAMeasurementIsNotLost() {
        Moments result = solve("state x = 0\nat 2/3: x = x + 1", 0.6666666666666, 1);
        assertThat(result.mean()[1][0]).isEqualTo(1);
    }

    @ParameterizedTest
    @EnumSource(names = {"EM", "EM_QUADRATURE"})
    void initialValuesThatShareAVaryingParameterKeepTheirSum(Method method) {
        double[][] c = solve("vary k ~ lognormal(1, 0.5)\nstate a = k\nstate b = 100 - k", method, Integrator.AUTO, 0)
                .covariance()[0];
        assertThat(c[0][1]).isCloseTo(-c[0][0], within(1e-9));
    }

    @Test
    void quadratureSeesAThresholdAndTheOtherMethodsWarn() {
        // Once every cell has begun, x = t - onset.
        String model = "vary onset ~ normal(1, 0.2)\nstate x = 0\nd(x) = if(t > onset, 1, 0)*dt";
        Moments result = solve(model, Method.EM_QUADRATURE, Integrator.AUTO, 3);
        assertThat(result.sd(0, 0)).isCloseTo(0.2, within(1e-4));
        assertThat(result.warnings()).isEmpty();
        assertThat(solve(model, 3).warnings()).singleElement().asString().contains("at the mean alone");
    }

    @Test
    void quadratureKeepsClearOfAHillTermsPole() {
        String model = "state X ~ poisson(4)\nstate y = 0\nd(y) = 1/(1 + (X/3)^3)*dt";
        double expected = 0;
        for (double z = -8; z < 8; z += 1e-3) {
            double held = Math.max(4 + 2 * z, -1.5);
            expected += 1e-3 * Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI) / (1 + Math.pow(held / 3, 3));
        }
        assertThat(solve(model, Method.EM_QUADRATURE, Integrator.AUTO, 1).mean()[0][1])
                .isCloseTo(expected, withinPercentage(1));
    }

    @Test
    void aDistantPoleLeavesTheIntegralAlone() {
        Moments result = solve(
                "state x ~ normal(0, 1)\nstate y = 0\nd(y) = 1/(20 + x)*dt", Method.EM_QUADRATURE, Integrator.AUTO, 1);
        // The series in the Gaussian's moments, 1, 1, 3, 15 and 105, over powers of 400.
        double series = 1 + (1 + (3 + (15 + 105 / 400.0) / 400) / 400) / 400;
        assertThat(result.mean()[0][1]).isCloseTo(series / 20, within(1e-9));
        assertThat(result.covariance()[0][0][1]).isCloseTo(1 - series, within(1e-9));
    }

    @Test
    void pathsStartSteadyBetweenTwoWells() {
        Model model = Model.parse("state x = 0\nd(x) = (x - x^3)*dt + dW(a)\nstart steady", "test.em");
        // The density is proportional to exp(x² - x⁴/2), whose sd is 0.945; that of 2000 paths has an error of 0.01.
        assertThat(Simulation.sampled(model, new double[] {0}, Method.SDE, 2000, 1)
                        .sd(0, 0))
                .isCloseTo(0.945, within(0.04));
    }

    @Test
    void pathsThatNoStepCanFollowMentionStiffness() {
        Model model = Model.parse("state x = 1\nd(x) = -1e9*x*dt + dW(a)", "test.em");
        assertThatThrownBy(() -> Simulation.sampled(model, new double[] {10}, Method.SDE, 10, 1))
                .isInstanceOf(NumericalException.class)
                .hasMessageContaining("stiff");
    }
}
