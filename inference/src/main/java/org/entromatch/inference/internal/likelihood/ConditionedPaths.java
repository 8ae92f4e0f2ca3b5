package org.entromatch.inference.internal.likelihood;

import java.util.Arrays;
import org.entromatch.common.internal.Seeds;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.forward.internal.dynamics.Protocol;

/** A weighted sample of a tracked cell's paths, given its data. Any thread may call it. */
public interface ConditionedPaths {
    /**
     * Some paths.
     *
     * @param weights they sum to one
     * @param values by path, row and readout
     */
    record Weighted(double[] weights, double[][][] values) {}

    /**
     * Draws a few hundred.
     *
     * @param protocol the cell's own, with rows added
     * @param later the parameters after the last measurement
     */
    Weighted draw(Experiment cell, Protocol protocol, double[] parameters, double[] later, long seed);

    /** The mean and variance of each readout over such paths. */
    default HiddenStates.Smoothing smoothing(long seed) {
        return (cell, protocol, parameters) -> {
            Weighted paths = draw(
                    cell,
                    protocol,
                    parameters,
                    parameters,
                    Seeds.derive(
                            seed,
                            Arrays.hashCode(parameters) + 31L * cell.cell().hashCode()));
            double[][] moments = new double[protocol.times().length][2 * paths.values()[0][0].length];
            for (int row = 0; row < moments.length; row++) {
                for (int i = 0; 2 * i < moments[row].length; i++) {
                    for (int path = 0; path < paths.weights().length; path++) {
                        moments[row][2 * i] += paths.weights()[path] * paths.values()[path][row][i];
                    }
                    for (int path = 0; path < paths.weights().length; path++) {
                        moments[row][2 * i + 1] +=
                                paths.weights()[path] * Math.pow(paths.values()[path][row][i] - moments[row][2 * i], 2);
                    }
                }
            }
            return moments;
        };
    }
}
