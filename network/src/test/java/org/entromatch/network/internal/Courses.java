package org.entromatch.network.internal;

import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.Design;
import org.entromatch.common.internal.Seeds;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;

/** Small data sets for the tests. */
final class Courses {
    private Courses() {}

    /** The values are by gene, then time. */
    static Experiment cell(String label, double[] times, double[]... values) {
        return new Experiment(label, "", times, values, new double[0][], List.of());
    }

    static TimeCourses tracked(List<Experiment> cells) {
        List<String> genes = List.of("a", "b", "c", "d").subList(0, cells.get(0).values().length);
        return new TimeCourses(Design.TRACKED, genes, List.of(), cells);
    }

    /** Noise about a half, at uneven times. */
    static TimeCourses noise(int genes, int cells) {
        RandomGenerator random = Seeds.stream(1, 0);
        double[] times = {0, 1, 2, 4, 4.5, 7};
        return tracked(IntStream.range(0, cells)
                .mapToObj(cell -> cell(
                        "cell " + cell,
                        times,
                        Stream.generate(() ->
                                        random.doubles(times.length, 0.2, 0.8).toArray())
                                .limit(genes)
                                .toArray(double[][]::new)))
                .toList());
    }

    static Setting setting(TimeCourses data, Perturbations experiment) {
        GenePanel panel = GenePanel.of(data, experiment);
        return new Setting(
                panel, panel.profiles().stream().map(Course::measured).toList());
    }
}
