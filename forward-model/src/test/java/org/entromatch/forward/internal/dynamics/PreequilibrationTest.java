package org.entromatch.forward.internal.dynamics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.stochastic.PathSimulator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A trigger that holds through a pre-equilibration has fired once, in solves and in paths alike. */
class PreequilibrationTest {
    @ParameterizedTest
    @CsvSource({"x > 0, 1", "u >= 0, 1", "u > 0, 1", "x > 0 and u > 0, 1", "x > 9, 0"})
    void anEventFiresOnlyWhenItsTriggerTurnsTrue(String condition, double firings) {
        String text = "input u = 0\nstate x = 1\nstate n = 0\nd(x) = (2 - x)*dt\nwhen " + condition + ": n = n + 1";
        Prepared model = Prepared.of(Model.parse(text, "m.em").network(), List.of());
        double[] none = {};
        double[] raised = {1};
        var protocol = new Protocol(
                new double[] {1},
                new double[][] {raised},
                List.of(
                        new Protocol.Period(Double.NEGATIVE_INFINITY, new double[1], Protocol.Period.NO_EVENT, false),
                        new Protocol.Period(0, raised, Protocol.Period.NO_EVENT, false)));

        Trajectory solve = Dynamics.of(model, Solver.of(Method.ODE)).newTrajectory(Dynamics.PATIENT);
        solve.start(none, protocol, false);
        solve.moveTo(0);
        assertThat(solve.state()[1]).isCloseTo(firings, within(1e-9));

        double[][] path = PathSimulator.of(
                        model, Solver.of(Method.SDE), model.network().stateSymbols())
                .ensemble(none, protocol, 1, TaskRunner.SERIAL)
                .paths(1, 1, TaskRunner.SERIAL)
                .get(0);
        assertThat(path[0][1]).isCloseTo(firings, within(1e-9));
    }
}
