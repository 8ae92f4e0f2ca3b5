package org.entromatch.inference.internal.analysis.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.entromatch.common.Design;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.inference.internal.analysis.Samples;
import org.entromatch.inference.internal.analysis.draws.Thinning;

/**
 * The rows of the data that are stored beside their predictions: all of a small data set, and an even choice from a
 * large one. Tracked cells are kept whole, unless one alone is too long.
 */
public record Excerpt(TimeCourses data, List<Part> parts) {
    private static final int MAX_ROWS = 500;
    private static final int MAX_TRACKED_ROWS = 1500;

    /**
     * Some rows of one series.
     *
     * @param offset how many rows of the data come before the series
     */
    public record Part(Experiment series, int offset, int[] rows) {
        /** The row's number in the plain form of the data. */
        int number(int row) {
            return offset + row + 1;
        }

        /** A series of these rows alone. */
        public Experiment alone() {
            Function<double[][], double[][]> cut =
                    columns -> Arrays.stream(columns).map(this::pick).toArray(double[][]::new);
            List<Experiment.Spread> spreads = series.spreads().isEmpty()
                    ? List.of()
                    : Arrays.stream(rows).mapToObj(series.spreads()::get).toList();
            return new Experiment(
                    series.cell(),
                    series.condition(),
                    pick(series.times()),
                    cut.apply(series.values()),
                    cut.apply(series.inputs()),
                    spreads);
        }

        private double[] pick(double[] column) {
            return Arrays.stream(rows).mapToDouble(row -> column[row]).toArray();
        }
    }

    public static Excerpt of(TimeCourses data) {
        List<Part> all = whole(data);
        int total = rows(all);
        if (data.design() == Design.TRACKED) {
            int cells = (int) Math.min(all.size(), (long) all.size() * MAX_TRACKED_ROWS / total);
            while (cells > 1 && rows(Thinning.evenly(all, cells)) > MAX_TRACKED_ROWS) {
                cells--;
            }
            return new Excerpt(
                    data,
                    Thinning.evenly(all, cells).stream()
                            .map(part -> new Part(
                                    part.series(),
                                    part.offset(),
                                    Arrays.stream(part.rows())
                                            .limit(MAX_TRACKED_ROWS)
                                            .toArray()))
                            .toList());
        }
        int[] kept = Thinning.evenly(total, MAX_ROWS);
        return new Excerpt(
                data,
                all.stream()
                        .map(part -> new Part(
                                part.series(),
                                part.offset(),
                                Arrays.stream(kept)
                                        .map(row -> row - part.offset())
                                        .filter(row -> row >= 0 && row < part.rows().length)
                                        .toArray()))
                        .filter(part -> part.rows().length > 0)
                        .toList());
    }

    static List<Part> whole(TimeCourses data) {
        List<Part> parts = new ArrayList<>();
        int offset = 0;
        for (Experiment series : data.experiments()) {
            parts.add(new Part(
                    series, offset, IntStream.range(0, series.times().length).toArray()));
            offset += series.times().length;
        }
        return parts;
    }

    private static int rows(List<Part> parts) {
        return parts.stream().mapToInt(part -> part.rows().length).sum();
    }

    public void noteThinning(Consumer<String> notes) {
        int total = data.rows();
        if (rows(parts) < total) {
            notes.accept((data.design() == Design.TRACKED
                            ? "The check of the fit and the tables of observations use "
                            : "The tables of observations, predictions and pointwise log-likelihood hold ")
                    + rows(parts) + " of the " + total + " rows.");
        }
    }

    public List<Samples.Observed> observed() {
        List<Samples.Observed> observed = new ArrayList<>();
        for (Part part : parts) {
            Experiment series = part.series();
            for (int row : part.rows()) {
                for (int i = 0; i < series.values().length; i++) {
                    if (!Double.isNaN(series.values()[i][row])) {
                        observed.add(new Samples.Observed(
                                part.number(row),
                                series.condition(),
                                series.cell(),
                                series.times()[row],
                                data.observables().get(i),
                                series.values()[i][row]));
                    }
                }
            }
        }
        return observed;
    }
}
