package org.entromatch.datasets.internal.course;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.entromatch.common.Design;
import org.entromatch.datasets.internal.table.Csv;

/** Writes time courses as a plain CSV. Read back under the same design, it gives the same time courses. */
public final class PlainForm {
    private record Column(String header, Entry entry) {}

    private interface Entry {
        Object of(Series series, int row);
    }

    private PlainForm() {}

    public static void write(TimeCourses courses, Path file) {
        Csv.write(file, csv -> write(courses, csv));
    }

    public static void write(TimeCourses courses, Appendable out) {
        write(courses, new Csv(out));
    }

    private static void write(TimeCourses given, Csv csv) {
        TimeCourses courses = given.problem() == null ? given : ProblemSeries.of(given.problem());
        List<Column> columns = columns(courses);
        csv.row(columns.stream().map(Column::header).toList());
        Object[] cells = new Object[columns.size()];
        for (Series series : courses.series()) {
            for (int row = 0; row < series.times().length; row++) {
                for (int i = 0; i < cells.length; i++) {
                    Object cell = columns.get(i).entry().of(series, row);
                    cells[i] = cell instanceof Double value && value.isNaN() ? "NA" : cell;
                }
                csv.row(cells);
            }
        }
    }

    private static List<Column> columns(TimeCourses courses) {
        List<Column> columns = new ArrayList<>();
        if (courses.series().stream().anyMatch(series -> !series.condition().isEmpty())) {
            columns.add(new Column("condition", (series, row) -> series.condition()));
        }
        if (courses.series().stream().anyMatch(series -> !series.cell().isEmpty())) {
            columns.add(new Column("cell", (series, row) -> series.cell()));
        }
        columns.add(new Column("time", (series, row) -> series.times()[row]));
        IntStream.range(0, courses.inputs().size())
                .forEach(i ->
                        columns.add(new Column(courses.inputs().get(i), (series, row) -> series.inputs()[i][row])));
        List<String> names = courses.observables();
        if (courses.design() != Design.MOMENTS) {
            IntStream.range(0, names.size())
                    .forEach(i -> columns.add(new Column(names.get(i), (series, row) -> series.values()[i][row])));
            return columns;
        }
        columns.add(new Column("n", (series, row) -> series.spreads().get(row).count()));
        IntStream.range(0, names.size()).forEach(i -> {
            columns.add(new Column(names.get(i) + ".mean", (series, row) -> series.values()[i][row]));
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

    private static Column covariance(String header, int i, int j) {
        return new Column(header, (series, row) -> series.spreads().get(row).covariance()[i][j]);
    }

    private static boolean givesCovariance(TimeCourses courses, int i, int j) {
        return courses.series().stream()
                .flatMap(series -> series.spreads().stream())
                .anyMatch(spread -> !Double.isNaN(spread.covariance()[i][j]));
    }
}
