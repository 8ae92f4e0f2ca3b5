package org.entromatch.datasets.internal.course;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.entromatch.common.Design;
import org.entromatch.datasets.internal.petab.Experiment;
import org.entromatch.datasets.internal.petab.Measurement;
import org.entromatch.datasets.internal.petab.PetabProblem;

/**
 * A PEtab problem's measurements as time courses, for showing: they say nothing of its noise or its conditions' values.
 */
final class ProblemSeries {
    private ProblemSeries() {}

    static TimeCourses of(PetabProblem problem) {
        List<String> observables = problem.measurements().stream()
                .map(Measurement::observable)
                .distinct()
                .toList();
        return new TimeCourses(
                Design.SNAPSHOT,
                observables,
                List.of(),
                problem.experiments().stream()
                        .map(experiment -> series(experiment, observables))
                        .toList());
    }

    /** Observables of one time share a row, and each replicate takes a further one. */
    private static Series series(Experiment experiment, List<String> observables) {
        List<Double> times = new ArrayList<>();
        double[][] values =
                new double[observables.size()][experiment.measurements().size()];
        Arrays.stream(values).forEach(column -> Arrays.fill(column, Double.NaN));
        int firstAtTime = 0;
        for (Measurement measurement : experiment.measurements()) {
            if (!times.isEmpty() && times.get(firstAtTime) != measurement.time()) {
                firstAtTime = times.size();
            }
            double[] column = values[observables.indexOf(measurement.observable())];
            int row = firstAtTime;
            while (!Double.isNaN(column[row])) {
                row++;
            }
            column[row] = measurement.value();
            if (row == times.size()) {
                times.add(measurement.time());
            }
        }
        Arrays.setAll(values, i -> Arrays.copyOf(values[i], times.size()));
        return new Series(
                "",
                experiment.name(),
                times.stream().mapToDouble(Double::doubleValue).toArray(),
                values,
                new double[0][],
                List.of());
    }
}
