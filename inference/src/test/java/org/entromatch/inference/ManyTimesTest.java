package org.entromatch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.entromatch.common.Design;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.datasets.Columns;
import org.entromatch.datasets.ReadOptions;
import org.entromatch.forward.Model;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Snapshots in which every cell has a time of its own, and is read between the solver's steps. */
class ManyTimesTest {
    /** The state is pulled towards a sine. At the higher rate the equations are stiff. */
    @ParameterizedTest
    @ValueSource(doubles = {0.7, 1e6})
    void theLikelihoodIsThatOfTheClosedForm(double rate) {
        Model model = Model.parse(
                """
                param a = 1 ~ lognormal(0, 1)
                param w = 3 ~ lognormal(0, 1)
                state x = 2
                d(x) = %s*a*(sin(w*t) - x)*dt + 0.5*dW(n)
                observe y ~ normal(x, 0.3)
                """
                        .formatted(rate),
                "m.em");
        double[] times = IntStream.range(0, 1500).mapToDouble(i -> i / 150.0).toArray();
        double[] values = new double[times.length];
        double expected = 0;
        for (int i = 0; i < times.length; i++) {
            double t = times[i];
            double gain = rate / (rate * rate + 9);
            double mean = gain * (rate * Math.sin(3 * t) - 3 * Math.cos(3 * t)) + (2 + 3 * gain) * Math.exp(-rate * t);
            values[i] = mean + 0.4 * Math.sin(i);
            expected += Problems.logNormal(values[i], mean, 0.09 - 0.125 / rate * Math.expm1(-2 * rate * t));
        }
        Problem problem = Problem.of(
                model,
                new Columns()
                        .with("time", times)
                        .with("y", values)
                        .read(model, new ReadOptions().likelihood(Design.SNAPSHOT)));
        assertThat(Problems.loglik(problem, Method.EM)).isCloseTo(expected, within(1e-5));
        assertThat(problem.logLikelihood(Solver.of(Method.EM), 1).at(new double[] {1, 3}))
                .isCloseTo(expected, within(0.01));
    }
}
