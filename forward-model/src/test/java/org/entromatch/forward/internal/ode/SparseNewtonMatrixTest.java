package org.entromatch.forward.internal.ode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.entromatch.common.Integrator;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.forward.Model;
import org.entromatch.forward.Simulation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SparseNewtonMatrixTest {
    private static final int SIZE = 80;

    /** Entries far above one make the factorisation exchange rows. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSolutionSatisfiesItsEquations(boolean transposed) {
        var random = new Random(1);
        int[] places = random.ints(0, SIZE * SIZE).distinct().limit(3 * SIZE).toArray();
        int[] rows = IntStream.of(places).map(place -> place / SIZE).toArray();
        int[] columns = IntStream.of(places).map(place -> place % SIZE).toArray();
        double[] entries = random.doubles(places.length, -10, 10).toArray();
        var matrix = new SparseNewtonMatrix(new SparseJacobian(
                new Sparsity(SIZE, rows, columns),
                (time, y, values) -> System.arraycopy(entries, 0, values, 0, values.length)));
        double[] wanted = random.doubles(SIZE).toArray();
        double[] solution = wanted.clone();
        matrix.linearise(0, wanted);
        assertThat(matrix.factor(0.7, transposed)).isTrue();
        matrix.solve(solution);
        double[] product = solution.clone();
        for (int k = 0; k < entries.length; k++) {
            product[(transposed ? columns : rows)[k]] -= 0.7 * entries[k] * solution[(transposed ? rows : columns)[k]];
        }
        assertThat(product).containsExactly(wanted, within(1e-7));
    }

    /** Eliminated first, a hub would join all its neighbours to each other. */
    @Test
    void aHubIsEliminatedLate() {
        var star = new Sparsity(SIZE, new int[SIZE], IntStream.range(0, SIZE).toArray());
        assertThat(star.places[0]).isGreaterThanOrEqualTo(SIZE - 2);
        assertThat(star.pays()).isTrue();
    }

    @Test
    void aFullMatrixIsLeftToTheDenseSolver() {
        int[] rows = IntStream.range(0, SIZE * SIZE).map(at -> at / SIZE).toArray();
        int[] columns = IntStream.range(0, SIZE * SIZE).map(at -> at % SIZE).toArray();
        assertThat(new Sparsity(SIZE, rows, columns).pays()).isFalse();
    }

    /** Fast exchange spreads the molecules evenly, and only those in the first place decay. */
    @Test
    void aLargeStiffSystemFollowsItsSlowMode() {
        Model model = Model.parse(
                """
                for i in 0..99 { state x[i] = if(i == 0, 100, 0) }
                for i in 0..98 { x[i] <-> x[i+1]; 1e10*(x[i] - x[i+1]) }
                x[0] -> ; 50*x[0]
                """,
                "line.em");
        double[] end = Simulation.moments(model, new double[] {2}, new Solver(Method.ODE, Integrator.STIFF, 1e-8))
                .mean()[0];
        assertThat(end[99]).isCloseTo(Math.exp(-1), within(1e-5));
    }
}
