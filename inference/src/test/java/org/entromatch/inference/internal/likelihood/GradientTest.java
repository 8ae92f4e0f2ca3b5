package org.entromatch.inference.internal.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.entromatch.inference.internal.likelihood.Problems.row;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.Design;
import org.entromatch.common.Integrator;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Seeds;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The adjoint against central differences. */
class GradientTest {
    private static final double NA = Double.NaN;
    private static final List<String> TERMS = List.of(
            "P*X",
            "P*X*X/10",
            "P*tanh(X - P)",
            "P*exp(-X/P)",
            "P*X^P/(P + X^P)",
            "P*sin(X + P*t)",
            "P*sqrt(1 + X^2)",
            "P/(1 + X^2)",
            "P*u*log(1 + X^2)",
            "if(t > P, P, X/3)",
            "P*min(t, P)",
            "if(sin(3*t) > P/3, P, 0)");

    private static void assertGradient(Likelihood likelihood) {
        double[] at = Problems.values(likelihood);
        double[] gradient = new double[at.length];
        LogDensity density = likelihood.newEvaluator();
        double value = likelihood.value(at, gradient);
        assertThat(density.at(at, null)).isEqualTo(value);
        double size = Arrays.stream(gradient).map(Math::abs).max().orElseThrow();
        for (int i = 0; i < at.length; i++) {
            double[] moved = at.clone();
            double h = 1e-4 * at[i];
            moved[i] = at[i] + h;
            double above = density.at(moved, null);
            moved[i] = at[i] - h;
            double difference = (above - density.at(moved, null)) / (2 * h);
            assertThat(gradient[i])
                    .as(likelihood.parameters().get(i).name())
                    .isCloseTo(
                            difference,
                            within(1e-4 * Math.abs(difference) + (2e-5 + 1e-6 * size) / Math.max(1, at[i])));
        }
        double[] again = new double[at.length];
        density.at(at, again);
        assertThat(again).as("after other evaluations").containsExactly(gradient);
    }

    private static String fill(String template, int states, RandomGenerator random) {
        String text = template;
        while (text.contains("P") || text.contains("X")) {
            text = text.replaceFirst("P", "p" + random.nextInt(5)).replaceFirst("X", "x" + random.nextInt(states));
        }
        return text;
    }

    private static String randomModel(int states, RandomGenerator random) {
        StringBuilder text = new StringBuilder("input u = 1\nvary k ~ lognormal(P/9, P/9)\n");
        for (int i = 0; i < 5; i++) {
            text.append("param p" + i + " = " + random.nextDouble(0.6, 1.9) + " ~ lognormal(0, 1)\n");
        }
        for (int i = 0; i < states; i++) {
            text.append("state x" + i
                    + List.of(" = 2 + P*k", " ~ normal(2 + P, P/9)", " ~ lognormal(P, P/20)")
                            .get(random.nextInt(3)));
            String noise = List.of("P/9*dW(a)", "sqrt(P*X)/20*dW(b)", "X/30*dW(w" + i + ")")
                    .get(random.nextInt(3));
            text.append("\nd(x" + i + ") = (3 - k*x" + i + " + (" + TERMS.get(random.nextInt(TERMS.size()))
                    + ")/2)*dt + " + noise + "\n");
        }
        text.append(
                "at P + 0.1: x0 = x0 + P*t + X^2/20\nobserve a ~ normal(X, P/3)\nobserve b ~ lognormal(log(X + P), P*X/9)\nobserve c ~ poisson(P*X + X)\n");
        return fill(text.toString(), states, random);
    }

    static Stream<Integer> seeds() {
        return IntStream.range(0, 32).boxed();
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void randomModels(int seed) {
        Method method = List.of(Method.EM, Method.LNA, Method.EM_QUADRATURE, Method.ODE, Method.EM)
                .get(seed % 5);
        int states = seed >= 28 ? 12 : 1 + seed % 3;
        Solver solver =
                new Solver(seed >= 28 ? Method.EM : method, seed % 4 >= 2 ? Integrator.STIFF : Integrator.AUTO, 1e-10);
        Design design = seed % 2 == 0 ? Design.TRACKED : Design.SNAPSHOT;
        assertGradient(Problems.of(
                randomModel(states, Seeds.stream(seed, 0)),
                design,
                solver,
                row(0, 3, 4, 7, 1),
                row(0.5, 3.1, NA, 6, 2),
                row(0.5, 2.8, 4.5, 9, 2),
                row(1.3, NA, NA, NA, 0.5),
                row(2.5, 3.9, 5, 8, 0.5)));
    }

    @ParameterizedTest
    @EnumSource(
            value = Integrator.class,
            names = {"AUTO", "RUNGE_KUTTA", "STIFF"})
    void steadyStartWithAConservedTotal(Integrator integrator) {
        String model =
                """
                param total = 20 ~ lognormal(0, 1)
                param on = 0.3 ~ lognormal(0, 1)
                param off = 2 ~ lognormal(0, 1)
                input dose = 1
                start steady
                state A = total
                state B = 0
                2 A -> B; on*dose*A*(A - 1)/10
                B -> 2 A; off*B
                observe y ~ normal(B, 1)
                """;
        assertGradient(Problems.of(
                model,
                Design.TRACKED,
                new Solver(Method.EM, integrator, 1e-10),
                row(0, 3, 1),
                row(1, 2, 5),
                row(2, 6, 5)));
    }

    @Test
    void theSolverChangesToStiffOnTheWay() {
        String model =
                """
                param fast = 1e5 ~ lognormal(0, 9)
                param ratio = 2 ~ lognormal(0, 1)
                param slow = 0.3 ~ lognormal(0, 1)
                state A = 100
                state B = 0
                2 A -> B; fast*A^2/100
                B -> 2 A; ratio*fast*B
                B -> ; slow*B
                observe y ~ normal(A, 1)
                """;
        assertGradient(Problems.of(
                model,
                Design.TRACKED,
                new Solver(Method.EM, Integrator.AUTO, 1e-9),
                row(1, 58),
                row(5, 40),
                row(20, 20)));
    }

    @Test
    void aStateAtRestStillHasItsGradient() {
        String model =
                "param k = 10 ~ lognormal(0, 9)\nparam x0 = 1 ~ lognormal(0, 1)\nstate x = x0\nd(x) = (k - 10*x)*dt\nobserve y ~ normal(x, 1)";
        Likelihood likelihood = Problems.of(model, Design.TRACKED, Solver.of(Method.EM), row(0.2, 2), row(300, 2));
        double[] gradient = new double[2];
        likelihood.value(Problems.values(likelihood), gradient);
        assertThat(gradient).containsExactly(new double[] {0.1 * (2 - Math.exp(-2)), Math.exp(-2)}, within(1e-4));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.2, 0.5, 0.9, 1, 1.5, 2, 2.5, 4})
    void hillTermsFromZeroAreFinite(double exponent) {
        for (String hill : List.of("X^n/(K^n + X^n)", "1/(1 + (K/X)^n)", "1/(1 + (X/K)^n)")) {
            String model = "param n = " + exponent
                    + " ~ lognormal(0, 1)\nparam K = 25 ~ lognormal(0, 9)\nstate X = 0\nstate Y = 0\n-> X; 400\nX -> ; X\n-> Y; 20*"
                    + hill + "\nobserve y ~ normal(Y, 3)";
            Likelihood likelihood = Problems.of(model, Design.SNAPSHOT, Solver.of(Method.EM), row(1, 12));
            double[] gradient = new double[2];
            assertThat(likelihood.value(Problems.values(likelihood), gradient)).isBetween(-12.0, 0.0);
            assertThat(Arrays.stream(gradient)).allMatch(Double::isFinite);
        }
    }

    @Test
    void anUndefinedBranchOrObservableThatIsNotUsedDoesNoHarm() {
        String model =
                "param k = 1.5 ~ lognormal(0, 1)\nstate x = 0\nstate z = 0\nd(x) = k*dt\nd(z) = if(x > -1, k, log(-k - x))*dt + 0.1*dW(a)\nobserve a ~ lognormal(log(k*z), 1)\nobserve b ~ normal(z, k)";
        for (Design design : List.of(Design.TRACKED, Design.SNAPSHOT)) {
            assertGradient(
                    Problems.of(model, design, Solver.of(Method.EM).withRtol(1e-10), row(0, NA, 0.2), row(1, 2, 1)));
        }
    }
}
