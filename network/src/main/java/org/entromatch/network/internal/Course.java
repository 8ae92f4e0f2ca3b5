package org.entromatch.network.internal;

import java.util.List;
import java.util.function.Function;

/**
 * A gene's level at each row of a panel.
 *
 * @param predicted given its measurements before the row
 * @param filtered given those up to and at the row
 * @param smoothed given all of them
 */
record Course(Levels predicted, Levels filtered, Levels smoothed) {
    /** A Gaussian for each row. */
    record Levels(double[] mean, double[] variance) {}

    /** A first guess: the measurements themselves, with gaps filled from the row before. */
    static Course measured(GeneProfile profile) {
        double[] mean = profile.level().clone();
        for (int row = 0; row < mean.length; row++) {
            if (Double.isNaN(mean[row])) {
                mean[row] = row == 0 ? profile.startMean() : mean[row - 1];
            }
        }
        var levels = new Levels(mean, new double[mean.length]);
        return new Course(levels, levels, levels);
    }

    /** The Gaussians nearest to an even mixture. */
    static Course pooled(List<Course> courses) {
        return new Course(
                pool(courses, Course::predicted), pool(courses, Course::filtered), pool(courses, Course::smoothed));
    }

    private static Levels pool(List<Course> courses, Function<Course, Levels> kind) {
        List<Levels> parts = courses.stream().map(kind).toList();
        int rows = parts.get(0).mean.length;
        double[] mean = new double[rows];
        double[] variance = new double[rows];
        for (int row = 0; row < rows; row++) {
            for (Levels part : parts) {
                mean[row] += part.mean[row] / parts.size();
            }
            for (Levels part : parts) {
                double gap = part.mean[row] - mean[row];
                variance[row] += (part.variance[row] + gap * gap) / parts.size();
            }
        }
        return new Levels(mean, variance);
    }
}
