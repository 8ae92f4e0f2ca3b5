package org.entromatch.inference.internal.study.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.entromatch.common.Design;
import org.entromatch.common.InputException;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;

/**
 * One way to spend a cell: at a time of a series of snapshots, or on a track.
 *
 * @param rows those of the experiment that one such cell gives
 * @param given how many cells the table has there
 */
public record PlanOption(Experiment experiment, int[] rows, int given) {
    /** Tracks that are treated alike are one option. */
    static List<PlanOption> of(TimeCourses data) {
        if (data.isItemised() || data.design() == Design.MOMENTS) {
            throw new InputException(
                    "a design needs snapshots or tracks of a model file. Moments and PEtab problems have no cells to share.");
        }
        List<PlanOption> options = new ArrayList<>();
        Map<List<Object>, Integer> tracks = new HashMap<>();
        for (Experiment each : data.experiments()) {
            int[] firsts = each.firstRows();
            for (int k = 0; k < firsts.length && data.design() == Design.SNAPSHOT; k++) {
                int[] measured = IntStream.range(firsts[k], k + 1 < firsts.length ? firsts[k + 1] : each.times().length)
                        .filter(each::isMeasured)
                        .toArray();
                if (measured.length > 0) {
                    options.add(new PlanOption(each, new int[] {measured[0]}, measured.length));
                }
            }
            if (data.design() == Design.TRACKED) {
                List<Object> kind = List.of(
                        each.condition(),
                        Arrays.toString(each.times()),
                        Arrays.deepToString(each.inputs()),
                        Arrays.stream(each.values())
                                .flatMapToDouble(Arrays::stream)
                                .mapToObj(Double::isNaN)
                                .toList());
                int place = tracks.computeIfAbsent(kind, key -> options.size());
                if (place == options.size()) {
                    options.add(new PlanOption(
                            each, IntStream.range(0, each.times().length).toArray(), 0));
                }
                options.set(place, options.get(place).with(options.get(place).given + 1));
            }
        }
        return options;
    }

    private PlanOption with(int cells) {
        return new PlanOption(experiment, rows, cells);
    }

    /** Of its last row. */
    public double time() {
        return experiment.times()[rows[rows.length - 1]];
    }

    int measurements() {
        return (int) Arrays.stream(experiment.values())
                .flatMapToDouble(column -> Arrays.stream(rows).mapToDouble(row -> column[row]))
                .filter(value -> !Double.isNaN(value))
                .count();
    }

    /** Data with so many cells in each option, and with the rows that only act on them. Their cells come in the order of the options. */
    static TimeCourses filled(TimeCourses like, List<PlanOption> options, int cells) {
        if (like.design() == Design.TRACKED) {
            return like.with(options.stream()
                    .flatMap(option -> Collections.nCopies(cells, option.experiment).stream())
                    .toList());
        }
        return like.with(like.experiments().stream()
                .map(each -> {
                    Set<Integer> own = options.stream()
                            .filter(option -> option.experiment.equals(each))
                            .map(option -> option.rows[0])
                            .collect(Collectors.toSet());
                    return each.select(IntStream.range(0, each.times().length)
                            .flatMap(row -> IntStream.generate(() -> row)
                                    .limit(own.contains(row) ? cells : each.isMeasured(row) ? 0 : 1))
                            .toArray());
                })
                .toList());
    }
}
