package org.entromatch.forward.internal.stochastic;

import java.util.List;
import org.entromatch.common.internal.TaskRunner;

/**
 * What one pass over an ensemble keeps of its paths.
 *
 * @param last the readouts at the last time, by path
 */
public record PathSummary(SampleMoments moments, double[][] last) {

    public static PathSummary of(Ensemble ensemble, int count, long seed, TaskRunner runner) {
        double[][] last = new double[count][];

        List<SampleMoments> batches = Ensemble.inBatches(count, runner, (first, end) -> {
            var moments = new SampleMoments(
                    ensemble.protocol.times().length, ensemble.simulator.readouts.outputCount(), false);
            ensemble.forEach(first, end, seed, (i, path) -> {
                moments.add(path);
                last[i] = path[path.length - 1].clone();
            });
            return moments;
        });
        return new PathSummary(batches.stream().reduce(SampleMoments::absorb).orElseThrow(), last);
    }
}
