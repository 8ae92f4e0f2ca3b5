package org.entromatch.inference.internal.correction;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.entromatch.common.internal.Thinning;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;

/**
 * The times at which snapshots are held against simulation. Where nearly every cell has a time of its own, paths are
 * read at some of them only. The approximation's error changes smoothly, and is interpolated between those.
 *
 * @param binned the data, with each cell moved to its nearest knot
 */
record Knots(TimeCourses data, TimeCourses binned) {
    private static final int MOST = 200;

    /** With rows that act on the cells, as doses and resets do, every time stays. */
    static Knots of(TimeCourses data, boolean rowsAct) {
        return new Knots(
                data,
                rowsAct
                        ? data
                        : data.with(
                                data.experiments().stream().map(Knots::binned).toList()));
    }

    private static Experiment binned(Experiment experiment) {
        int[] firsts = experiment.firstRows();
        if (firsts.length <= 2 * MOST
                || !experiment.periods().isEmpty()
                || !experiment.items().isEmpty()
                || Arrays.stream(firsts).anyMatch(experiment::changesInput)) {
            return experiment;
        }
        double[] knots = Arrays.stream(Thinning.evenly(firsts.length, MOST))
                .mapToDouble(k -> experiment.times()[firsts[k]])
                .toArray();
        double[] times = Arrays.stream(experiment.times())
                .map(time -> knots[(int) Math.round(place(knots, time))])
                .toArray();
        return new Experiment(
                        experiment.cell(),
                        experiment.condition(),
                        times,
                        experiment.values(),
                        experiment.inputs(),
                        experiment.spreads())
                .censored(experiment.censoring());
    }

    /** The index of a time among the knots, with a fraction if it lies between two. */
    private static double place(double[] knots, double time) {
        int found = Arrays.binarySearch(knots, time);
        int after = -found - 1;
        return found >= 0 ? found : after - (knots[after] - time) / (knots[after] - knots[after - 1]);
    }

    private static double[] distinctTimes(Experiment experiment) {
        return Arrays.stream(experiment.firstRows())
                .mapToDouble(row -> experiment.times()[row])
                .toArray();
    }

    /** From offsets by cohort and knot to those by cohort and time. */
    Offset[][] interpolate(Offset[][] atKnots) {
        return IntStream.range(0, atKnots.length)
                .mapToObj(cohort -> interpolate(cohort, atKnots[cohort]))
                .toArray(Offset[][]::new);
    }

    private Offset[] interpolate(int cohort, Offset[] atKnots) {
        double[] times = distinctTimes(data.experiments().get(cohort));
        if (times.length == atKnots.length) {
            return atKnots;
        }
        double[] knots = distinctTimes(binned.experiments().get(cohort));
        Offset[] offsets = new Offset[times.length];
        for (int i = 0; i < times.length; i++) {
            double place = place(knots, times[i]);
            int before = Math.min((int) place, knots.length - 2);
            offsets[i] = Offset.zero(atKnots[0].shift().length);
            offsets[i].add(before + 1 - place, atKnots[before]);
            offsets[i].add(place - before, atKnots[before + 1]);
        }
        return offsets;
    }
}
