package org.entromatch.inference.internal.likelihood;

import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.observation.Observable;

/**
 * The cells of one condition, which one forward solve explains.
 *
 * @param protocol its distinct times
 * @param samples by time
 * @param censored by time, the rows with a censored value, which no sample holds
 */
public record Cohort(Protocol protocol, List<List<Sample>> samples, List<List<MeasuredRow>> censored) {
    static Cohort of(Experiment experiment, List<Observable> observables) {
        int[] firsts = experiment.firstRows();
        IntUnaryOperator end = i -> i + 1 < firsts.length ? firsts[i + 1] : experiment.times().length;
        return new Cohort(
                experiment.protocol(firsts),
                IntStream.range(0, firsts.length)
                        .mapToObj(i -> Sample.of(experiment, firsts[i], end.applyAsInt(i), observables))
                        .toList(),
                IntStream.range(0, firsts.length)
                        .mapToObj(i -> censored(experiment, firsts[i], end.applyAsInt(i)))
                        .toList());
    }

    static List<MeasuredRow> censored(Experiment experiment, int from, int to) {
        return experiment.isCensored()
                ? MeasuredRow.distinct(
                        experiment,
                        IntStream.range(from, to)
                                .filter(row -> MeasuredRow.of(experiment, row).isCensored())
                                .toArray(),
                        new int[to])
                : List.of();
    }
}
