package org.entromatch.forward.internal.scan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.stability.Regime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScanTest {
    private static PhaseDiagram scan(String text, int checks, String... grids) {
        return new Scan(
                        Model.parse(text, "test.em"),
                        Arrays.stream(grids).map(GridAxis::parse).toList(),
                        Solver.of(Method.EM),
                        TaskRunner.threads(2))
                .run(OptionalDouble.of(20), checks, 200, 1);
    }

    @Test
    void birthAndDeathArePoissonAcrossAParameterAndAnInput() {
        PhaseDiagram diagram =
                scan("param k = 1\ninput g = 1\nstate x = 0\n-> x; k\nx -> ; g*x", 0, "k=1:100:3:log", "g=1:2:2");
        double[] means = {1, 10, 100, 0.5, 5, 50};
        assertThat(diagram.points().stream()
                        .mapToDouble(point -> point.mean()[0])
                        .toArray())
                .containsExactly(means, within(1e-3));
        assertThat(diagram.points().stream()
                        .mapToDouble(point -> point.sd()[0] * point.sd()[0])
                        .toArray())
                .containsExactly(means, within(1e-3));
    }

    @Test
    void findsAPitchforkAndChecksBothSidesOfIt() {
        PhaseDiagram diagram = scan("param a = 0\nstate x = 1\nd(x) = (a*x - x^3)*dt + 0.2*dW(w)", 3, "a=-1.1:0.9:6");
        assertThat(diagram.points()).allSatisfy(point -> assertThat(point.regime())
                .isEqualTo(point.values()[0] < 0 ? Regime.STABLE : Regime.MULTISTABLE));
        assertThat(diagram.checks()).extracting(PhaseDiagram.SpotCheck::point).contains(2, 3);
    }

    @Test
    void aPointThatBlowsUpDoesNotEndTheScan() {
        PhaseDiagram diagram = scan("param a = 0\nstate x = 1\nd(x) = a*x^2*dt", 2, "a=-1:1:2");
        assertThat(diagram.points().get(0).mean()[0]).isCloseTo(1 / 21.0, within(1e-5));
        assertThat(diagram.points().get(1).failure()).contains("x");
    }

    @ParameterizedTest
    @ValueSource(strings = {"k", "k=1:2", "k=2:1:5", "k=0:1:5:log", "k=0:1:1", "k=0:1:99999999999", "k=0:1e999:3"})
    void refusesABadGrid(String grid) {
        assertThatThrownBy(() -> GridAxis.parse(grid))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(grid);
    }
}
