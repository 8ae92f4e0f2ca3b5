package org.entromatch.datasets.internal.layout;

import org.entromatch.datasets.internal.course.Experiment;
import org.jspecify.annotations.Nullable;

/**
 * Values measured together.
 *
 * @param cell empty where the table names no cells; likewise {@code condition}
 * @param inputs NaN where the row gives none
 * @param record its place in the table that it came from
 */
record Row(
        String cell,
        String condition,
        double time,
        double[] values,
        double[] inputs,
        Experiment.@Nullable Spread spread,
        int record) {

    Row labelled(String newCell, String newCondition) {
        return new Row(newCell, newCondition, time, values, inputs, spread, record);
    }
}
