package org.entromatch.inference.internal.likelihood;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.entromatch.common.Design;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.network.Network;

/** Small likelihoods for tests. */
final class Problems {
    private Problems() {}

    /** Each row is a time, then the observables, then the inputs. */
    static Likelihood of(String text, Design design, Solver solver, double[]... rows) {
        Network network = Model.parse(text, "test.em").network();
        int k = network.observables().size();
        double[][] columns = IntStream.range(0, rows[0].length)
                .mapToObj(i -> Arrays.stream(rows).mapToDouble(row -> row[i]).toArray())
                .toArray(double[][]::new);
        Experiment series = new Experiment(
                "",
                "",
                columns[0],
                Arrays.copyOfRange(columns, 1, 1 + k),
                Arrays.copyOfRange(columns, 1 + k, columns.length),
                List.of());
        return Likelihoods.of(
                network, new TimeCourses(design, List.of(), List.of(), List.of(series)), solver, TaskRunner.SERIAL);
    }

    static double[] values(Likelihood likelihood) {
        return likelihood.parameters().stream()
                .mapToDouble(Network.Parameter::value)
                .toArray();
    }

    static double[] row(double... numbers) {
        return numbers;
    }
}
