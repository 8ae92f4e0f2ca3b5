package org.entromatch.forward.internal.process;

import static org.assertj.core.api.Assertions.assertThat;

import org.entromatch.common.Method;
import org.entromatch.forward.Model;
import org.entromatch.forward.Simulation;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PropensitiesTest {
    /** Some of these rates need no guard, and the others would take X below zero or be undefined without one. */
    @ParameterizedTest
    @ValueSource(strings = {"5*X", "5", "5*(X + 1)", "5*X/(2 + X)", "5*X/(Y + X)", "5*X/(X*X + Y)", "5*X^0.5"})
    void aSpeciesIsUsedUpAndStaysAtZero(String rate) {
        Model model = Model.parse("state X = 3\nstate Y = 0\nX -> ; " + rate + "\nY -> ; Y", "m.em");
        var end = Simulation.sampled(model, new double[] {50}, Method.SSA, 40, 1);
        assertThat(end.mean()[0][0]).isZero();
        assertThat(end.sd(0, 0)).isZero();
    }
}
