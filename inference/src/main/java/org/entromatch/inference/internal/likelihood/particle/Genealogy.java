package org.entromatch.inference.internal.likelihood.particle;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.stream.IntStream;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.dynamics.Leg;
import org.entromatch.forward.internal.process.Swarm;
import org.entromatch.inference.internal.likelihood.ConditionedPaths;

/** Keeps what each particle showed at each row, and traces the survivors back to whole paths. */
final class Genealogy implements ParticleFilter.Listener {
    private final BoundFunction read;
    private final double[] state;

    /** In order: by particle, either its parent or its readouts at a row. */
    private final Deque<Step> steps = new ArrayDeque<>();

    private record Step(int[] parents, int row, double[][] readouts) {}

    Genealogy(BoundFunction read, int n) {
        state = new double[n];
        this.read = read;
    }

    @Override
    public void row(Leg leg, Swarm swarm) {
        double[][] readouts = new double[swarm.size()][read.outputCount()];

        IntStream.range(0, readouts.length)
                .forEach(particle -> read.apply(leg.from(), swarm.take(particle, state), readouts[particle]));
        steps.push(new Step(new int[0], leg.index(), readouts));
    }

    @Override
    public void resampled(int[] parents, int count) {
        steps.push(new Step(Arrays.copyOf(parents, count), -1, new double[0][]));
    }

    ConditionedPaths.Weighted paths(Swarm last, int rows) {
        int[] lines = IntStream.range(0, last.size()).filter(last::isAlive).toArray();
        if (lines.length == 0) {
            throw new NumericalException("no particle could follow the data");
        }
        double[] weights = Vectors.shares(Arrays.stream(lines)
                .mapToDouble(particle -> last.logWeights()[particle])
                .toArray());
        double[][][] values = new double[lines.length][rows][];
        for (Step step : steps) {
            for (int path = 0; path < lines.length; path++) {
                if (step.row < 0) {
                    lines[path] = step.parents[lines[path]];
                } else {
                    values[path][step.row] = step.readouts[lines[path]];
                }
            }
        }
        return new ConditionedPaths.Weighted(weights, values);
    }
}
