package org.entromatch.datasets.internal.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.entromatch.common.Design;
import org.entromatch.common.internal.Numbers;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.observation.Censoring;

/**
 * Data, and what the user should be told about them.
 *
 * @param description a line or two on what was understood
 */
public record Reading(TimeCourses courses, List<String> description, List<String> warnings) {
    /** For data that came from no file. */
    public static Reading of(TimeCourses courses) {
        return of(courses, new Notes(), new int[0]);
    }

    /** The doses are given by their places among the inputs. */
    static Reading of(TimeCourses courses, Notes notes, int[] doses) {
        List<String> details = new ArrayList<>(notes.remarks);
        if (!notes.leftOut.isEmpty()) {
            details.add("left out: " + Notes.list(notes.leftOut));
        }
        List<String> lines = details.isEmpty()
                ? List.of(summary(courses, notes.noun, doses))
                : List.of(summary(courses, notes.noun, doses), "  " + String.join("; ", details));
        return new Reading(courses, lines, List.copyOf(notes.warnings));
    }

    private static String summary(TimeCourses courses, String noun, int[] doses) {
        List<Experiment> series = courses.experiments();
        double[] times = series.stream()
                .flatMapToDouble(each -> Arrays.stream(each.times()))
                .sorted()
                .toArray();
        long distinct = IntStream.range(0, times.length)
                .filter(i -> i == 0 || times[i] != times[i - 1])
                .count();
        long cells =
                switch (courses.design()) {
                    case TRACKED -> series.size();
                    case SNAPSHOT -> times.length;
                    case MOMENTS ->
                        Math.round(series.stream()
                                .flatMap(each -> each.spreads().stream())
                                .mapToDouble(Experiment.Spread::count)
                                .sum());
                };
        long conditions = series.stream().map(Experiment::condition).distinct().count();
        long missing = series.stream().mapToLong(each -> missing(each, doses)).sum();
        long censored = series.stream()
                .flatMap(each -> Arrays.stream(each.censoring()))
                .flatMap(Arrays::stream)
                .filter(Censoring::isLimit)
                .count();
        List<String> inputs = IntStream.range(0, courses.inputs().size())
                .filter(i -> courses.labelsOf(i).isEmpty())
                .mapToObj(courses.inputs()::get)
                .toList();
        return "Data: " + courses.design() + ", "
                + (courses.design() == Design.TRACKED && cells == 1
                        ? "one time course"
                        : Notes.count(cells, courses.design() == Design.TRACKED ? noun : "cell"))
                + (conditions > 1 ? " in " + conditions + " conditions" : "") + ", " + Notes.count(distinct, "time")
                + (distinct == 0
                        ? ""
                        : " (" + Numbers.rounded(times[0], 6)
                                + (distinct > 1 ? " to " + Numbers.rounded(times[times.length - 1], 6) : "") + ")")
                + ", observing " + Notes.list(courses.observables())
                + (inputs.isEmpty() ? "" : ", with input " + Notes.list(inputs))
                + courses.labels().stream()
                        .map(each -> ", per " + each.column() + " (" + Notes.list(each.names()) + ")")
                        .collect(Collectors.joining())
                + (missing > 0 ? "; " + Notes.count(missing, "value") + " missing" : "")
                + (censored > 0 ? "; " + Notes.count(censored, "value") + " censored" : "");
    }

    /** A dose's row needs no value. */
    private static long missing(Experiment experiment, int[] doses) {
        return IntStream.range(0, experiment.times().length)
                .filter(row -> Arrays.stream(doses)
                        .noneMatch(dose -> Math.abs(experiment.inputs()[dose][row]) > 0))
                .mapToLong(row -> Arrays.stream(experiment.values())
                        .filter(column -> Double.isNaN(column[row]))
                        .count())
                .sum();
    }
}
