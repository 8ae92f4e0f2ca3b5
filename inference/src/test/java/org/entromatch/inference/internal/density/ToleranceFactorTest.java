package org.entromatch.inference.internal.density;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.entromatch.common.Design;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Seeds;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.Vectors;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.Model;
import org.entromatch.inference.internal.fit.posterior.Posterior;
import org.entromatch.inference.internal.likelihood.Likelihoods;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ToleranceFactorTest {
    /** A standard normal whose error is so many times the tolerance, and grows away from the centre. */
    private static final class Inexact implements LogDensity {
        private final double errorPerFactor;
        private double factor = 1;

        Inexact(double errorPerFactor) {
            this.errorPerFactor = errorPerFactor;
        }

        @Override
        public int dimension() {
            return 2;
        }

        @Override
        public void loosen(double other) {
            factor = other;
        }

        @Override
        public double at(double[] position, double[] gradientOut) {
            double square = Vectors.dot(position, position);
            return -square / 2 + (square > 1 ? errorPerFactor * factor : 0);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "0, 1e-6, 1000",
        "5e-5, 1e-6, 100",
        "1, 1e-6, 1",
        "NaN, 1e-6, 1",
        "0, 1e-4, 10",
        "0, 1e-2, 1",
        "5e-6, 1e-8, 10"
    })
    void itIsTheLoosestThatKeepsTheErrorHarmless(double errorPerFactor, double rtol, double expected) {
        assertThat(ToleranceFactor.of(new Inexact(errorPerFactor), Gaussian.standard(2), rtol, Seeds.stream(1, 0))
                        .factor())
                .isEqualTo(expected);
    }

    @Test
    void itReachesTheSolver() {
        Model model = Model.parse(
                "param k = 3 ~ lognormal(1, 1)\nstate x = 1\nd(x) = -k*x*dt\nobserve y ~ lognormal(log(x), 0.1)",
                "test.em");
        var series =
                new Experiment("", "", new double[] {2}, new double[][] {{Math.exp(-5.9)}}, new double[0][], List.of());
        Posterior posterior = Posterior.of(Likelihoods.of(
                model.network(),
                new TimeCourses(Design.SNAPSHOT, List.of(), List.of(), List.of(series)),
                Solver.of(Method.ODE),
                TaskRunner.SERIAL));
        double[] at = posterior.modelPosition();
        double change =
                new ToleranceFactor(1000).applyTo(posterior::newDensity).get().at(at, null)
                        - posterior.newDensity().at(at, null);
        assertThat(Math.abs(change)).isBetween(1e-5, 0.1);
    }
}
