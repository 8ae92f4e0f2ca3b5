package org.entromatch.datasets.internal.layout;

import java.util.Arrays;
import java.util.Map;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.forward.internal.observation.Censoring;
import org.jspecify.annotations.Nullable;

/**
 * Values measured together.
 *
 * @param cell empty where the table names no cells; likewise {@code condition}
 * @param inputs NaN where the row gives none
 * @param record its place in the table that it came from
 * @param limits for each censored value, its kind by the observable's index
 */
record Row(
        String cell,
        String condition,
        double time,
        double[] values,
        double[] inputs,
        Experiment.@Nullable Spread spread,
        int record,
        Map<Integer, Censoring> limits) {

    Row labelled(String newCell, String newCondition) {
        return new Row(newCell, newCondition, time, values, inputs, spread, record, limits);
    }

    boolean isMeasured() {
        return Arrays.stream(values).anyMatch(value -> !Double.isNaN(value));
    }
}
