package org.entromatch.forward.internal.stability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.entromatch.forward.Model;
import org.entromatch.forward.stability.FixedPoint;
import org.entromatch.forward.stability.Regime;
import org.entromatch.forward.stability.Stability;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StabilityTest {
    private static Stability of(String... lines) {
        return Drift.stability(Model.parse(String.join("\n", lines), "test.em").network());
    }

    private static List<String> kinds(Stability stability) {
        return stability.points().stream().map(point -> point.kind().toString()).toList();
    }

    @Test
    void doubleWellHasTwoStablePointsAndOneBetween() {
        Stability found = of("state x = 0.3", "d(x) = (x - x^3)*dt + 0.1*dW(a)");
        assertThat(kinds(found)).containsExactly("stable node", "stable node", "unstable node");
        assertThat(found.points().stream()
                        .mapToDouble(point -> point.state()[0])
                        .toArray())
                .containsExactly(new double[] {-1, 1, 0}, within(1e-9));
        assertThat(found.points().stream().mapToDouble(FixedPoint::growthRate).toArray())
                .containsExactly(new double[] {-2, -2, 1}, within(1e-8));
        assertThat(found.isMultistable()).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"1, 0", "100, 0", "100, 1", "1e4, 5e4", "1e-9, 1e-9"})
    void findsSchloeglsThreeRootsAtAnyScale(double unit, double start) {
        // The drift is -(z - 1)(z - 2)(z - 5) in z = X/u.
        Stability found = of(
                "param u = " + unit,
                "state X = " + start,
                "let z = X/u",
                "-> X; u*(10 + 8*z^2)",
                "X -> ; u*(17*z + z^3)");
        assertThat(found.points().stream()
                        .mapToDouble(point -> point.state()[0] / unit)
                        .toArray())
                .containsExactly(new double[] {1, 5, 2}, within(1e-7));
    }

    @Test
    void conservedTotalsKeepTheirValueAndAddNoEigenvalue() {
        for (String dynamics : List.of("A -> B; 3*A\nB -> A; B", "d(A) = (B - 3*A)*dt\nd(B) = (3*A - B)*dt")) {
            Stability found = of("state A = 100", "state B = 0", dynamics);
            assertThat(found.conserved()).isEqualTo(1);
            assertThat(found.points()).hasSize(1);
            assertThat(found.points().get(0).state()).containsExactly(new double[] {25, 75}, within(1e-7));
            assertThat(found.points().get(0).eigenvalues()).singleElement().satisfies(value -> assertThat(value.real())
                    .isCloseTo(-4, within(1e-9)));
        }
    }

    @Test
    void bindingHasNoNegativeRoot() {
        Stability found = of("state A = 3", "state B = 2", "state C = 0", "A + B -> C; A*B", "C -> A + B; 2*C");
        assertThat(found.points()).hasSize(1);
        assertThat(found.points().get(0).state()).containsExactly(new double[] {2, 1, 1}, within(1e-8));
    }

    @ParameterizedTest
    @CsvSource({"1.9, DAMPED", "2.1, OSCILLATING"})
    void brusselatorHasItsHopfPointAtTwo(double b, Regime expected) {
        Stability found = of(
                "param b = " + b,
                "state x = 3",
                "state y = 0",
                "d(x) = (1 - (b + 1)*x + x^2*y)*dt",
                "d(y) = (b*x - x^2*y)*dt");
        assertThat(found.regime()).isEqualTo(expected);
        assertThat(found.points().get(0).growthRate()).isCloseTo((b - 2) / 2, within(1e-8));
    }

    @Test
    void lotkaVolterraHasACentreAndASaddle() {
        Stability found = of("state x = 30", "state y = 4", "x -> 2 x; x", "x + y -> 2 y; 0.01*x*y", "y -> ; 0.5*y");
        assertThat(kinds(found)).containsExactlyInAnyOrder("saddle", "marginal");
    }

    @Test
    void anEpidemicsEndStatesAreAContinuumAndNotBistability() {
        Stability found = of("state S = 254", "state I = 7", "S + I -> 2 I; 0.02*S*I", "I -> ; 3*I");
        assertThat(found.continuum()).isTrue();
        assertThat(found.regime()).isEqualTo(Regime.MARGINAL);
    }

    @Test
    void aLongEvenRingOfRepressorsHasBothAlternatingStates() {
        Stability found = of(
                "for i in 0..59 { state r[i] = 0.3*cos(pi*i) }",
                "for i in 0..59 { d(r[i]) = (0.25*exp(-r[i])/(exp(2*r[(i+1) % 60]) + 0.25) - 0.3)*dt }");
        assertThat(found.stableCount()).isEqualTo(2);
        assertThat(found.points().get(0).state()[0])
                .isCloseTo(found.points().get(1).state()[1], within(1e-7));
    }

    @Test
    void steadyGrowthHasNoFixedPoint() {
        assertThat(of("state x = 0", "-> x; 2").regime()).isEqualTo(Regime.NONE);
    }

    @Test
    void variedRatesTakeTheirMedianAndInputsTheirDefault() {
        Stability found =
                of("vary k ~ lognormal(log(6), 0.5)", "input u = 2", "state x = 0", "-> x; k*u", "x -> ; 4*x");
        assertThat(found.names()).containsExactly("x");
        assertThat(found.points().get(0).state()[0]).isCloseTo(3, within(1e-8));
    }
}
