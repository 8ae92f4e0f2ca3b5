package org.entromatch.inference.internal.likelihood;

import java.util.List;
import java.util.stream.IntStream;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.observation.Observable;

/**
 * The cells of one condition, which one forward solve explains.
 *
 * @param protocol its distinct times
 * @param samples by time
 */
public record Cohort(Protocol protocol, List<List<Sample>> samples) {
    static Cohort of(Experiment experiment, List<Observable> observables) {
        int[] firsts = experiment.firstRows();
        List<List<Sample>> samples = IntStream.range(0, firsts.length)
                .mapToObj(i -> Sample.of(
                        experiment,
                        firsts[i],
                        i + 1 < firsts.length ? firsts[i + 1] : experiment.times().length,
                        observables))
                .toList();
        return new Cohort(experiment.protocol(firsts), samples);
    }
}
