package org.entromatch.network.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.datasets.internal.course.TimeCourses;

/**
 * All series end to end, with one row for each distinct time. What is said of a row's step concerns the interval that
 * ends at the row.
 *
 * @param start each series' first row, and last the number of rows
 * @param step in units of {@code timeUnit}, the median interval; 0 at the start of a series
 * @param perturbed by row, whether the step lies under the unknown perturbation
 */
record GenePanel(
        List<String> genes,
        List<GeneProfile> profiles,
        int[] start,
        double[] time,
        double[] step,
        double timeUnit,
        boolean[] perturbed) {
    private static final int MIN_STEPS = 3;

    static GenePanel of(TimeCourses data, Perturbations experiment) {
        if (data.observables().size() < 2) {
            throw new InputException("a network needs at least two genes, and the data hold only "
                    + String.join(", ", data.observables()));
        }
        experiment.check(data);
        List<double[]> times =
                data.experiments().stream().map(experiment::times).toList();
        double[] time = times.stream().flatMapToDouble(Arrays::stream).toArray();
        int[] start = new int[times.size() + 1];
        double[] step = new double[time.length];
        boolean[] perturbed = new boolean[time.length];
        for (int series = 0; series < times.size(); series++) {
            start[series + 1] = start[series] + times.get(series).length;
            for (int row = start[series] + 1; row < start[series + 1]; row++) {
                step[row] = time[row] - time[row - 1];
                perturbed[row] = experiment.isPerturbedAt(time[row - 1]);
            }
        }
        double[] steps =
                Arrays.stream(step).filter(length -> length > 0).sorted().toArray();
        if (steps.length < MIN_STEPS) {
            throw new InputException("a network needs time courses with at least " + MIN_STEPS
                    + " steps from one time to the next in all, and the data have " + steps.length);
        }
        double unit = steps[steps.length / 2];
        Arrays.setAll(step, row -> step[row] / unit);
        List<GeneProfile> profiles = IntStream.range(0, data.observables().size())
                .mapToObj(gene -> GeneProfile.of(data, gene, experiment, time, start))
                .toList();
        GenePanel panel = new GenePanel(data.observables(), profiles, start, time, step, unit, perturbed);
        if (experiment.perturbed() != null && !panel.isPerturbed()) {
            throw new InputException("`perturbed()` lies outside the measured times, which run from "
                    + Numbers.exact(Arrays.stream(time).min().orElseThrow()) + " to "
                    + Numbers.exact(Arrays.stream(time).max().orElseThrow()));
        }
        return panel;
    }

    int rows() {
        return time.length;
    }

    int series() {
        return start.length - 1;
    }

    boolean isPerturbed() {
        return IntStream.range(0, rows()).anyMatch(row -> perturbed[row]);
    }
}
