package org.entromatch.inference.internal.analysis.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.entromatch.common.Design;
import org.entromatch.common.internal.Thinning;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.inference.internal.run.findings.Samples;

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
    public record Part(Experiment experiment, int offset, int[] rows) {
        /** The row's number in the plain form of the data. */
        int number(int row) {
            return offset + row + 1;
        }

        /** A series of these rows alone. */
        public Experiment alone() {
            return experiment.select(rows);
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
                                    part.experiment(),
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
                                part.experiment(),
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
        for (Experiment experiment : data.experiments()) {
            parts.add(new Part(
                    experiment,
                    offset,
                    IntStream.range(0, experiment.times().length).toArray()));
            offset += experiment.times().length;
        }
        return parts;
    }

    private static int rows(List<Part> parts) {
        return parts.stream().mapToInt(part -> part.rows().length).sum();
    }

    public void noteThinning(Consumer<String> notes) {
        int total = data.rows();
        if (rows(parts) < total) {
            notes.accept("The fit used all " + total + " rows. "
                    + (data.design() == Design.TRACKED
                            ? "Its check and the tables in analysis/ use "
                            : "The tables in analysis/ keep ")
                    + rows(parts) + " of them.");
        }
    }

    public List<Samples.Observed> observed() {
        List<Samples.Observed> observed = new ArrayList<>();
        for (Part part : parts) {
            Experiment experiment = part.experiment();
            for (int row : part.rows()) {
                for (int i = 0; i < experiment.values().length; i++) {
                    if (!Double.isNaN(experiment.values()[i][row])) {
                        observed.add(new Samples.Observed(
                                part.number(row),
                                experiment.condition(),
                                experiment.cell(),
                                experiment.times()[row],
                                data.observables().get(i),
                                experiment.values()[i][row]));
                    }
                }
            }
        }
        return observed;
    }
}
