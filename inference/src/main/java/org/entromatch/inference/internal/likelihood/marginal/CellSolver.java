package org.entromatch.inference.internal.likelihood.marginal;

import java.util.function.Function;
import org.entromatch.inference.internal.likelihood.Observations;

/** Gives a cell's log-likelihood at many values of its effects. One thread's. */
interface CellSolver {
    /** For a cell at some parameters. It gives negative infinity where the cell cannot be solved or its data are impossible. */
    Function<double[][], double[]> at(Observations cell, double[] parameters);

    /** From now on, solves with this multiple of the tolerance. */
    void loosen(double factor);

    /** About the nanoseconds since the last call. They are counted, never timed. */
    double takeWork();
}
