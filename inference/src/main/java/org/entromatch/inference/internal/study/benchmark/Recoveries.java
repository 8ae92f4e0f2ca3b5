package org.entromatch.inference.internal.study.benchmark;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.entromatch.common.Contender;
import org.entromatch.common.Verdict;
import org.entromatch.inference.result.Recovery;

/** Sums up the trials of a study, by method and parameter. */
final class Recoveries {
    private Recoveries() {}

    static List<Recovery> of(Study study, List<Trial> trials) {
        List<Recovery> rows = new ArrayList<>();
        for (Contender contender : study.contenders()) {
            List<Trial> own = trials.stream()
                    .filter(trial -> trial.contender() == contender)
                    .toList();
            for (int i = 0; i < study.names().size(); i++) {
                rows.add(of(study, own, i));
            }
        }
        return rows;
    }

    private static Recovery of(Study study, List<Trial> trials, int i) {
        List<Trial> ended = trials.stream().filter(trial -> !trial.hasFailed()).toList();
        ToDoubleFunction<Trial> error = trial -> trial.estimates().get(i).mean() - trial.truth()[i];
        return new Recovery(
                trials.get(0).contender(),
                study.names().get(i),
                study.fromPrior() ? Double.NaN : trials.get(0).truth()[i],
                average(ended, error),
                Math.sqrt(average(ended, trial -> Math.pow(error.applyAsDouble(trial), 2))),
                (double) trials.stream().filter(trial -> trial.covers(i)).count() / trials.size(),
                average(
                        ended,
                        trial -> trial.estimates().get(i).q95()
                                - trial.estimates().get(i).q5()),
                average(trials, Trial::seconds),
                average(ended, error)
                        / average(ended, trial -> trial.estimates().get(i).sd()),
                trials.size(),
                trials.size() - ended.size(),
                (int) ended.stream()
                        .filter(trial -> trial.verdict() == Verdict.UNRELIABLE)
                        .count(),
                (int) ended.stream().filter(trial -> !trial.converged()).count());
    }

    private static double average(List<Trial> trials, ToDoubleFunction<Trial> value) {
        return trials.stream().mapToDouble(value).average().orElse(Double.NaN);
    }
}
