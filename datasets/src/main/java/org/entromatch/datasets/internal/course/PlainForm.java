package org.entromatch.datasets.internal.course;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.Design;
import org.entromatch.common.internal.files.Csv;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Censoring;

/** Writes time courses as a plain CSV. Read back under the same design, it gives the same time courses. */
public final class PlainForm {
    private record Column(String header, Entry entry) {}

    private interface Entry {
        Object of(Experiment experiment, int row);
    }

    private PlainForm() {}

    public static void write(TimeCourses courses, Path file) {
        Csv.write(file, csv -> write(courses, csv));
    }

    public static void write(TimeCourses courses, Appendable out) {
        write(courses, new Csv(out));
    }

    private static void write(TimeCourses given, Csv csv) {
        TimeCourses courses = given.isItemised()
                ? new TimeCourses(
                        given.design(),
                        given.observables(),
                        List.of(),
                        given.experiments().stream().map(PlainForm::inRows).toList())
                : given;
        List<Column> columns = columns(courses);
        csv.row(columns.stream().map(Column::header).toList());
        Object[] cells = new Object[columns.size()];
        for (Experiment experiment : courses.experiments()) {
            for (int row = 0; row < experiment.times().length; row++) {
                for (int i = 0; i < cells.length; i++) {
                    Object cell = columns.get(i).entry().of(experiment, row);
                    cells[i] = cell instanceof Double value && value.isNaN() ? "NA" : cell;
                }
                csv.row(cells);
            }
        }
    }

    /** Items of one time share a row, and each replicate takes a further one. Their inputs are not shown. */
    private static Experiment inRows(Experiment listed) {
        double[] times = new double[listed.times().length];
        double[][] values = new double[listed.values().length][times.length];
        Arrays.stream(values).forEach(column -> Arrays.fill(column, Double.NaN));
        int rows = 0;
        int firstAtTime = 0;
        for (int item = 0; item < times.length; item++) {
            firstAtTime = rows > 0 && times[firstAtTime] == listed.times()[item] ? firstAtTime : rows;
            int observable = listed.items().get(item).observable();
            int row = firstAtTime;
            while (!Double.isNaN(values[observable][row])) {
                row++;
            }
            values[observable][row] = listed.values()[observable][item];
            times[row] = listed.times()[item];
            rows = Math.max(rows, row + 1);
        }
        return new Experiment("", listed.condition(), Arrays.copyOf(times, rows), values, new double[0][], List.of());
    }

    private static List<Column> columns(TimeCourses courses) {
        List<Column> columns = new ArrayList<>();
        if (courses.experiments().stream()
                .anyMatch(experiment -> !experiment.condition().isEmpty())) {
            columns.add(new Column("condition", (experiment, row) -> experiment.condition()));
        }
        if (courses.experiments().stream()
                .anyMatch(experiment -> !experiment.cell().isEmpty())) {
            columns.add(new Column("cell", (experiment, row) -> experiment.cell()));
        }
        columns.add(new Column("time", (experiment, row) -> experiment.times()[row]));
        IntStream.range(0, courses.inputs().size())
                .filter(i -> !Network.Input.isDerived(courses.inputs().get(i)))
                .forEach(i -> columns.add(input(courses, i)));
        List<String> names = courses.observables();
        if (courses.design() != Design.MOMENTS) {
            IntStream.range(0, names.size())
                    .forEach(
                            i -> columns.add(new Column(names.get(i), (experiment, row) -> value(experiment, i, row))));
            return columns;
        }
        columns.add(new Column(
                "n", (experiment, row) -> experiment.spreads().get(row).count()));
        IntStream.range(0, names.size()).forEach(i -> {
            columns.add(new Column(
                    names.get(i) + ".mean", (experiment, row) -> experiment.values()[i][row]));
            columns.add(covariance(names.get(i) + ".var", i, i));
        });
        for (int i = 0; i < names.size(); i++) {
            for (int j = i + 1; j < names.size(); j++) {
                if (givesCovariance(courses, i, j)) {
                    columns.add(covariance(names.get(i) + "." + names.get(j) + ".cov", i, j));
                }
            }
        }
        return columns;
    }

    private static Object value(Experiment experiment, int observable, int row) {
        Censoring censoring = experiment.censoring(observable, row);
        double value = experiment.values()[observable][row];
        return censoring.isLimit() ? censoring.text(value) : (Object) value;
    }

    /** Labels stand under their column's own name, unless that has another use. */
    private static Column input(TimeCourses courses, int input) {
        String name = courses.inputs().get(input);
        return courses.labelsOf(input)
                .map(labels -> {
                    boolean taken = Stream.of(
                                    List.of("condition", "cell", "time", "n"), courses.inputs(), courses.observables())
                            .flatMap(List::stream)
                            .anyMatch(labels.column()::equalsIgnoreCase);
                    return new Column(taken ? name : labels.column(), (experiment, row) -> labels.of(experiment));
                })
                .orElseGet(
                        () -> new Column(name, (experiment, row) -> experiment.inputs()[input][row]));
    }

    private static Column covariance(String header, int i, int j) {
        return new Column(
                header, (experiment, row) -> experiment.spreads().get(row).covariance()[i][j]);
    }

    private static boolean givesCovariance(TimeCourses courses, int i, int j) {
        return courses.experiments().stream()
                .flatMap(experiment -> experiment.spreads().stream())
                .anyMatch(spread -> !Double.isNaN(spread.covariance()[i][j]));
    }
}
