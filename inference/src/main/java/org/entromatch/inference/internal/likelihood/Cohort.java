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
    static Cohort of(Experiment series, List<Observable> observables) {
        int[] firsts = series.firstRows();
        List<List<Sample>> samples = IntStream.range(0, firsts.length)
                .mapToObj(i -> Sample.of(
                        series, firsts[i], i + 1 < firsts.length ? firsts[i + 1] : series.times().length, observables))
                .toList();
        return new Cohort(series.protocol(firsts), samples);
    }
}
