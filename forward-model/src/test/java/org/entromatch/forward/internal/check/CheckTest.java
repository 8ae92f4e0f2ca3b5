package org.entromatch.forward.internal.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.forward.Model;
import org.junit.jupiter.api.Test;

class CheckTest {
    private static ClosureCheck check(String text, int paths, int threads) {
        return ClosureCheck.run(
                Model.parse(text, "test.em").network(),
                Solver.of(Method.EM),
                new double[] {0, 1, 2, 4},
                paths,
                7,
                TaskRunner.threads(threads));
    }

    @Test
    void aLinearGaussianModelAgreesWithinMonteCarloError() {
        ClosureCheck check =
                check("state x = 2\nstate y = 0\nd(x) = -x*dt + dW(a)\nd(y) = (x - y)*dt + 0.3*dW(b)", 4000, 2);
        MomentAgreement found = check.agreement(Method.EM);
        assertThat(found.meanError()).isLessThan(3 * found.noise());
        assertThat(found.sdRatio()).isCloseTo(1, within(3 * found.noise()));
        // Exceeded by chance once in a thousand.
        assertThat(found.ks()).isLessThan(1.95 * found.noise());
        assertThat(check.conclusion()).startsWith("em can be trusted here");
    }

    @Test
    void measuresAKnownBias() {
        // y = t x² for a standard normal x: mean t and sd t√2, where the linear noise approximation has zeros.
        ClosureCheck check = check("state x ~ normal(0, 1)\nstate y = 0\nd(y) = x^2*dt", 20_000, 2);
        assertThat(check.agreement(Method.LNA).meanError()).isCloseTo(Math.sqrt(3 * 0.5 / 7), within(0.02));
        assertThat(check.agreement(Method.LNA).sdRatio()).isCloseTo(4 / 7.0, within(0.02));
        assertThat(check.agreement(Method.EM).meanError()).isLessThan(0.02);
        assertThat(check.conclusion()).startsWith("em cannot be trusted");
    }

    @Test
    void aConservationLawTakesOneDegreeOfFreedom() {
        ClosureCheck check = check("state A = 400\nstate B = 0\nA -> B; A\nB -> A; B", 300, 1);
        assertThat(check.approximations().get(0).freedom()).isEqualTo(1);
        assertThat(Arrays.stream(check.approximations().get(0).distances())
                        .average()
                        .orElseThrow())
                .isCloseTo(1, within(4 * Math.sqrt(2.0 / 300)));
    }

    @Test
    void threadsDoNotChangeTheResult() {
        String model = "state x = 0\n-> x; 5\nx -> ; x";
        assertThat(check(model, 500, 1).agreement(Method.EM))
                .isEqualTo(check(model, 500, 3).agreement(Method.EM));
    }

    @Test
    void refusesAModelWithoutNoise() {
        assertThatThrownBy(() -> check("state x = 1\nd(x) = -x*dt", 100, 1))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("no noise");
    }
}
