package org.entromatch.inference.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;

/**
 * The first part of each time course. A deterministic model that starts with the wrong period drifts out of phase with
 * long data, and a search then explains them as noise. Over a short span it cannot, so a failed start is tried again on that.
 */
final class EarlyRows {
    private static final int MIN_TIMES = 15;
    private static final double SHARE = 0.4;

    private EarlyRows() {}

    /** Empty unless every experiment is long enough to be cut. */
    static Optional<TimeCourses> of(TimeCourses data) {
        List<double[]> times = data.experiments().stream()
                .map(experiment -> Arrays.stream(experiment.times()).distinct().toArray())
                .toList();
        if (data.isItemised() || times.stream().anyMatch(each -> each.length < MIN_TIMES)) {
            return Optional.empty();
        }
        return Optional.of(data.with(IntStream.range(0, times.size())
                .mapToObj(i -> until(data.experiments().get(i), times.get(i)[(int) (SHARE * times.get(i).length)]))
                .toList()));
    }

    private static Experiment until(Experiment experiment, double end) {
        return experiment.select(IntStream.range(0, experiment.times().length)
                .filter(row -> experiment.times()[row] <= end)
                .toArray());
    }
}
