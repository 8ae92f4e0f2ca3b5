package org.entromatch.inference.internal.likelihood;

import java.util.List;
import java.util.function.BiFunction;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.expression.Expr;

/** What a likelihood knows of the states behind a tracked cell, whether or not that cell is among its data. */
public interface HiddenStates {
    /**
     * One thread's function from a cell and parameters to the standardised innovations, by row and observable; NaN where
     * there is none.
     */
    BiFunction<Experiment, double[], double[][]> newInnovations(int maxSteps);

    /** Follows some functions of the state, from {@link Prepared#network}. */
    Smoothing smoother(List<Expr> variables);

    /** Any thread may call it. */
    interface Smoothing {
        /**
         * By row of the protocol: each variable's mean and then its variance, given the whole track.
         *
         * @param protocol the cell's own, with glances added
         */
        double[][] smooth(Experiment cell, Protocol protocol, double[] parameters);
    }
}
