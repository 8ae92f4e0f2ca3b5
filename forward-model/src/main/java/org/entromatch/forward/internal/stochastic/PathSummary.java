package org.entromatch.forward.internal.stochastic;

import java.util.List;
import org.entromatch.common.internal.Seeds;
import org.entromatch.common.internal.TaskRunner;

/**
 * What one pass over an ensemble keeps of its paths.
 *
 * @param last the readouts at the last time, by path
 */
public record PathSummary(SampleMoments moments, double[][] last) {
    private static final int TASKS = 32;

    public static PathSummary of(Ensemble ensemble, int count, long seed, TaskRunner runner) {
        double[][] last = new double[count][];
        int tasks = Math.min(TASKS, count);
        List<SampleMoments> batches = runner.map(tasks, task -> {
            PathSampler sampler = ensemble.newSampler();
            var moments = new SampleMoments(
                    ensemble.protocol.times().length, ensemble.simulator.readouts.outputCount(), false);
            for (int i = task; i < count; i += tasks) {
                double[][] path = sampler.draw(Seeds.stream(seed, i));
                moments.add(path);
                last[i] = path[path.length - 1].clone();
            }
            return moments;
        });
        return new PathSummary(batches.stream().reduce(SampleMoments::absorb).orElseThrow(), last);
    }
}
