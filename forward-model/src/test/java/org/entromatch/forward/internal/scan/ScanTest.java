package org.entromatch.forward.internal.scan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.Tasks;
import org.entromatch.forward.Model;
import org.entromatch.forward.stability.Regime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScanTest {
    private static final Tasks UNSAVED = new Tasks() {
        @Override
        public <T> List<T> each(String round, int count, Class<T> type, TaskRunner runner, IntFunction<T> task) {
            return runner.map(count, task);
        }
    };

    private static PhaseDiagram scan(String text, int checks, GridAxis... grids) {
        return new Scan(Model.parse(text, "test.em"), List.of(grids), Solver.of(Method.EM), TaskRunner.threads(2))
                .run(OptionalDouble.of(20), checks, 200, 1, UNSAVED);
    }

    @Test
    void birthAndDeathArePoissonAcrossAParameterAndAnInput() {
        PhaseDiagram diagram = scan(
                "param k = 1\ninput g = 1\nstate x = 0\n-> x; k\nx -> ; g*x",
                0,
                GridAxis.of("k", 1, 100, 3, true),
                GridAxis.of("g", 1, 2, 2, false));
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
        PhaseDiagram diagram = scan(
                "param a = 0\nstate x = 1\nd(x) = (a*x - x^3)*dt + 0.2*dW(w)",
                3,
                GridAxis.of("a", -1.1, 0.9, 6, false));
        assertThat(diagram.points()).allSatisfy(point -> assertThat(point.regime())
                .isEqualTo(point.values()[0] < 0 ? Regime.STABLE : Regime.MULTISTABLE));
        assertThat(diagram.checks()).extracting(PhaseDiagram.SpotCheck::point).contains(2, 3);
    }

    @Test
    void aPointThatBlowsUpDoesNotEndTheScan() {
        PhaseDiagram diagram = scan("param a = 0\nstate x = 1\nd(x) = a*x^2*dt", 2, GridAxis.of("a", -1, 1, 2, false));
        assertThat(diagram.points().get(0).mean()[0]).isCloseTo(1 / 21.0, within(1e-5));
        assertThat(diagram.points().get(1).failure()).contains("x");
    }

    @ParameterizedTest
    @CsvSource({"2, 1, 5, false", "0, 1, 5, true", "0, 1, 1, false", "0, 1, 999999, false", "0, 1e999, 3, false"})
    void refusesABadGrid(double low, double high, int count, boolean logarithmic) {
        assertThatThrownBy(() -> GridAxis.of("k", low, high, count, logarithmic))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("grid(k)");
    }
}
