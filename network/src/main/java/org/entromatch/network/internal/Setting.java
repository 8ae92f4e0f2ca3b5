package org.entromatch.network.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** What all chains share: the data, and the courses that stand for the genes where they regulate. */
final class Setting {
    private final GenePanel panel;
    private final List<Protein[]> seen = new ArrayList<>();
    private final List<Protein[]> forecast = new ArrayList<>();
    private final List<double[]> logLevels = new ArrayList<>();

    Setting(GenePanel panel, List<Course> courses) {
        this.panel = panel;
        for (int gene = 0; gene < courses.size(); gene++) {
            GeneProfile profile = panel.profiles().get(gene);
            Course course = courses.get(gene);
            seen.add(byLag(profile, course.smoothed(), course.smoothed()));
            forecast.add(byLag(profile, course.filtered(), course.predicted()));
            logLevels.add(Arrays.stream(course.smoothed().mean())
                    .map(Kinetics::logLevel)
                    .toArray());
        }
    }

    private Protein[] byLag(GeneProfile profile, Course.Levels behind, Course.Levels ahead) {
        return IntStream.range(0, Protein.LAG_COUNT)
                .mapToObj(lag -> new Protein(panel, profile, behind, ahead, lag))
                .toArray(Protein[]::new);
    }

    GenePanel panel() {
        return panel;
    }

    /** A gene's protein as its measurements show it if it leads, and otherwise as forecast from before each step. */
    Protein protein(int gene, int lag, boolean leads) {
        return (leads ? seen : forecast).get(gene)[lag];
    }

    /** By row, the level that sets the size of the gene's noise. */
    double[] logLevel(int gene) {
        return logLevels.get(gene);
    }
}
