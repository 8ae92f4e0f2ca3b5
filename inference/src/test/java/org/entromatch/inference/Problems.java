package org.entromatch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.Vectors;
import org.entromatch.datasets.Dataset;
import org.entromatch.forward.Model;

/** Problems from texts, for tests. */
public final class Problems {
    private Problems() {}

    /** A bar in the table stands for the end of a line. */
    public static Problem of(String model, String table) {
        try {
            Path file = Files.createTempFile("data", ".csv");
            try {
                Files.writeString(file, table.replace('|', '\n'));
                Model parsed = Model.parse(model, "model.em");
                return Problem.of(parsed, Dataset.read(file, parsed));
            } finally {
                Files.delete(file);
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** At the model's own values, once the gradient has been held against finite differences. */
    public static double loglik(Problem problem, Method method) {
        LogLikelihood likelihood = problem.logLikelihood(Solver.of(method).withRtol(1e-10), 1);
        double[] at = likelihood.values();
        double[] gradient = new double[at.length];
        double value = likelihood.at(at, gradient);
        for (int i = 0; i < at.length; i++) {
            double[] axis = Vectors.unit(at.length, i);
            double difference =
                    (likelihood.at(Vectors.plus(at, 1e-5, axis)) - likelihood.at(Vectors.plus(at, -1e-5, axis))) / 2e-5;
            assertThat(gradient[i])
                    .as(likelihood.parameters().get(i))
                    .isCloseTo(difference, within(1e-4 * (1 + Math.abs(difference))));
        }
        return value;
    }

    public static double logNormal(double value, double mean, double variance) {
        return -0.5 * (Math.log(2 * Math.PI * variance) + (value - mean) * (value - mean) / variance);
    }
}
