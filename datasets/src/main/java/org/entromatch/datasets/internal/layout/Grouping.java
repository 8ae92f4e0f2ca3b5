package org.entromatch.datasets.internal.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.Design;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.forward.internal.observation.Censoring;

/** Decides the design of rows, and gathers them into series. */
final class Grouping {
    private record Labels(String cell, String condition) {}

    private Grouping() {}

    static Design design(List<Row> rows, Schema schema) {
        if (rows.get(0).spread() != null) {
            return Design.MOMENTS;
        }
        boolean tracked = !rows.get(0).cell().isEmpty()
                || byLabels(rows.stream()
                                .filter(row -> row.isMeasured() || !schema.isDosed(row))
                                .toList())
                        .stream()
                        .noneMatch(Grouping::repeatsTime);
        return tracked ? Design.TRACKED : Design.SNAPSHOT;
    }

    /** The rows of each cell in each condition, sorted by time. */
    static Collection<List<Row>> byLabels(List<Row> rows) {
        Map<Labels, List<Row>> groups = new LinkedHashMap<>();
        for (Row row : rows) {
            groups.computeIfAbsent(new Labels(row.cell(), row.condition()), key -> new ArrayList<>(1))
                    .add(row);
        }
        groups.values().forEach(group -> group.sort(Comparator.comparingDouble(Row::time)));
        return groups.values();
    }

    /** The runs of equal time in sorted rows. */
    static Stream<List<Row>> byTime(List<Row> rows) {
        int[] bounds = IntStream.rangeClosed(0, rows.size())
                .filter(i -> i == 0
                        || i == rows.size()
                        || rows.get(i).time() != rows.get(i - 1).time())
                .toArray();
        return IntStream.range(1, bounds.length).mapToObj(i -> rows.subList(bounds[i - 1], bounds[i]));
    }

    private static boolean repeatsTime(List<Row> rows) {
        return IntStream.range(1, rows.size())
                .anyMatch(i -> rows.get(i).time() == rows.get(i - 1).time());
    }

    static List<Experiment> series(List<Row> rows, Design design, Schema schema, Notes notes) {
        if (design == Design.TRACKED) {
            Collection<List<Row>> cells = trackedCells(rows, schema, notes);
            cells.stream()
                    .filter(cell -> byTime(cell).anyMatch(same -> !Blocks.measureOnce(same)))
                    .findFirst()
                    .ifPresent(cell -> notes.warnings.add(
                            "cell " + Notes.quoted(cell.get(0).cell())
                                    + " is measured more than once at one time. If these are different"
                                    + " cells, give them labels of their own, name the column that tells them apart with"
                                    + " `column(condition=HEADER)`, or use `likelihood(snapshot)`."));
            return cells.stream()
                    .map(cell -> series(InputCourses.filled(cell, schema), schema))
                    .toList();
        }
        List<Experiment> series = new ArrayList<>();
        Map<String, List<Row>> conditions =
                rows.stream().collect(Collectors.groupingBy(Row::condition, LinkedHashMap::new, Collectors.toList()));
        for (List<Row> condition : conditions.values()) {
            for (List<Row> group : byLabels(pooled(condition, schema))) {
                boolean summarise = design == Design.MOMENTS && group.get(0).spread() == null;
                InputCourses.requireOwnMeasuring(group, schema);
                List<Row> complete = InputCourses.filled(group, schema);
                InputCourses.sortByMeasuring(complete, schema);
                InputCourses.mergeDoses(complete, schema);
                series.add(series(summarise ? Summaries.of(complete) : complete, schema));
            }
        }
        return series;
    }

    /** Where the same labels are used again under each dose, the inputs become conditions that tell the cells apart. */
    private static Collection<List<Row>> trackedCells(List<Row> rows, Schema schema, Notes notes) {
        Collection<List<Row>> labels = byLabels(rows);
        List<List<Row>> varying = labels.stream()
                .filter(label -> label.stream()
                        .anyMatch(
                                row -> !Arrays.equals(row.inputs(), label.get(0).inputs())))
                .toList();
        if (varying.isEmpty() || !varying.stream().allMatch(each -> isSeveralCells(each, schema))) {
            return labels;
        }
        notes.warnings.add("cell " + Notes.quoted(varying.get(0).get(0).cell())
                + " is measured under different inputs at one time, so it is read as one cell for each."
                + " If that is wrong, give the cells labels of their own.");
        return byLabels(rows.stream()
                .map(row ->
                        row.labelled(row.cell(), (row.condition() + " " + InputCourses.levels(row, schema)).strip()))
                .toList());
    }

    /**
     * Whether a label's rows are cells under constant inputs. One cell, measured before and after a change, would mix
     * inputs at a few of its times only.
     */
    private static boolean isSeveralCells(List<Row> sorted, Schema schema) {
        List<List<Row>> times = byTime(sorted).toList();
        long mixed = times.stream().filter(each -> mixesInputs(each, schema)).count();
        return mixed > 1
                && 2 * mixed > times.size()
                && sorted.stream()
                        .flatMapToDouble(row -> Arrays.stream(row.inputs()))
                        .noneMatch(Double::isNaN)
                && sorted.stream().allMatch(row -> times.get(0).stream()
                        .anyMatch(first -> Arrays.equals(first.inputs(), row.inputs())));
    }

    /** Drops the cells' labels. Where inputs differ at one time, each course of the inputs becomes a condition. */
    private static List<Row> pooled(List<Row> rows, Schema schema) {
        String condition = rows.get(0).condition();
        boolean labelled = !rows.get(0).cell().isEmpty();
        boolean followed = labelled
                && !schema.inputs().isEmpty()
                && byLabels(rows).stream().noneMatch(each -> mixesInputs(each, schema));
        List<List<Row>> histories = followed
                ? byLabels(rows).stream()
                        .map(cell -> InputCourses.filled(cell, schema))
                        .toList()
                : List.of(rows);
        Map<Double, double[]> seen = new HashMap<>();
        boolean differ = !schema.inputs().isEmpty()
                && (histories.stream().flatMap(List::stream).anyMatch(row -> InputCourses.conflict(seen, row, schema))
                        || histories.stream()
                                        .map(cell -> InputCourses.doses(cell, schema))
                                        .distinct()
                                        .count()
                                > 1);
        List<Row> pooled = new ArrayList<>(rows.size());
        Map<String, String> names = new HashMap<>();
        for (List<Row> history : histories) {
            String course = differ && followed ? InputCourses.course(history, schema) : "";
            for (Row row : history) {
                String inputs = differ && !followed ? InputCourses.levels(row, schema) : course;
                String name =
                        differ ? names.computeIfAbsent(inputs, key -> (condition + " " + key).strip()) : condition;
                pooled.add(differ || labelled ? row.labelled("", name) : row);
            }
        }
        return pooled;
    }

    /** Whether a label is measured at one time under different inputs, and so stands for several cells. */
    private static boolean mixesInputs(List<Row> sorted, Schema schema) {
        return byTime(sorted).filter(same -> !Blocks.measureOnce(same)).anyMatch(same -> {
            Map<Double, double[]> seen = new HashMap<>();
            return same.stream().anyMatch(row -> InputCourses.conflict(seen, row, schema));
        });
    }

    private static Experiment series(List<Row> rows, Schema schema) {
        Censoring[][] limits = rows.stream().allMatch(row -> row.limits().isEmpty())
                ? Experiment.UNCENSORED
                : IntStream.range(0, schema.observables().size())
                        .mapToObj(i -> rows.stream()
                                .map(row -> row.limits().getOrDefault(i, Censoring.NONE))
                                .toArray(Censoring[]::new))
                        .toArray(Censoring[][]::new);
        return new Experiment(
                        rows.get(0).cell(),
                        rows.get(0).condition(),
                        rows.stream().mapToDouble(Row::time).toArray(),
                        columns(rows, schema.observables().size(), Row::values),
                        columns(rows, schema.inputs().size(), Row::inputs),
                        rows.get(0).spread() == null
                                ? List.of()
                                : rows.stream()
                                        .map(row -> Objects.requireNonNull(row.spread()))
                                        .toList())
                .censored(limits);
    }

    private static double[][] columns(List<Row> rows, int count, Function<Row, double[]> part) {
        double[][] columns = new double[count][rows.size()];
        for (int row = 0; row < rows.size(); row++) {
            double[] values = part.apply(rows.get(row));
            for (int i = 0; i < count; i++) {
                columns[i][row] = values[i];
            }
        }
        return columns;
    }
}
