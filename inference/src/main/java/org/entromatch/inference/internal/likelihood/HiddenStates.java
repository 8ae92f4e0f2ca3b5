package org.entromatch.inference.internal.likelihood;

import java.util.List;
import java.util.function.BiFunction;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.forward.internal.expression.Expr;

/** What a likelihood knows of the states behind a tracked cell, whether or not that cell is among its data. */
public interface HiddenStates {
    /**
     * One thread's function from a cell and parameters to the standardised innovations, by row and observable; NaN where
     * there is none.
     */
    BiFunction<Experiment, double[], double[][]> newInnovations(int maxSteps);

    /**
     * From a track and parameters to each variable's mean and then its variance, by row, given the whole track. Any thread
     * may call it.
     */
    BiFunction<Track, double[], double[][]> smoother(List<Expr> variables);
}
