package org.entromatch.inference.internal.likelihood;

import java.util.List;
import org.entromatch.datasets.internal.course.Experiment;

/** Takes a tracked cell through its rows under the exact model. Any thread may call it. */
public interface RowFilter {
    /**
     * One row, given those before it. What follows a row that no particle met is NaN.
     *
     * @param ranks by observable, the chance of a smaller value. Ties are broken at random, so that under the model it is uniform.
     */
    record FilteredRow(double[] ranks, double loglik, double effectiveParticles) {}

    List<FilteredRow> filter(Experiment cell, double[] parameters, long seed);
}
