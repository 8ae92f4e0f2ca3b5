package org.entromatch.inference.internal.study.compare;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.entromatch.common.InputException;
import org.entromatch.common.Progress;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.datasets.internal.problem.ProblemDefinition;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.inference.internal.run.Settings;

/**
 * Asks which parameters differ between a column's groups: none, each alone, and then the promising sets, which grow one
 * parameter at a time for as long as the evidence does.
 */
public final class Differences {
    /** A parameter joins a set if that leaves the log evidence no further than this below the best so far. */
    private static final double PROMISING = 3;

    private Differences() {}

    /**
     * Scores the variants of some models.
     *
     * @param variants by a model's name: its problem, with the given parameters {@code per} the column
     */
    public static Comparison of(
            Map<String, Function<List<String>, ProblemDefinition>> variants,
            Settings settings,
            TaskRunner runner,
            Progress progress) {
        List<ModelScore> all = new ArrayList<>();
        variants.forEach((name, variant) -> {
            Function<List<String>, ModelScore> score = divided -> {
                var candidate = new Candidate(
                        name + (divided.isEmpty() ? "" : ":" + String.join("+", divided)), variant.apply(divided));
                all.stream().findFirst().ifPresent(first -> first.candidate().requireSameData(candidate));
                all.add(Comparison.score(candidate, settings, runner, progress));
                return all.get(all.size() - 1);
            };
            List<String> names = divisible(variant.apply(List.of()).model().network());
            if (names.isEmpty()) {
                throw new InputException(name + " has no estimated parameter that could differ between the groups");
            }
            // Reading a variant shows a missing column before any work is done.
            Objects.requireNonNull(variant.apply(names.subList(0, 1)));
            grow(names, score);
        });
        return Comparison.ranked(all, settings);
    }

    private static void grow(List<String> names, Function<List<String>, ModelScore> score) {
        List<String> chosen = List.of();
        double best = score.apply(chosen).logEvidence();
        while (chosen.size() < names.size()) {
            List<String> base = chosen;
            Map<List<String>, Double> tried = new LinkedHashMap<>();
            for (String added : names) {
                if (!base.contains(added)) {
                    List<String> set = names.stream()
                            .filter(name -> name.equals(added) || base.contains(name))
                            .toList();
                    tried.put(set, score.apply(set).logEvidence());
                }
            }
            Map.Entry<List<String>, Double> leader = Collections.max(tried.entrySet(), Map.Entry.comparingByValue());
            if (leader.getValue() < best - (base.isEmpty() ? PROMISING : 0)) {
                return;
            }
            chosen = leader.getKey();
            best = Math.max(best, leader.getValue());
        }
    }

    /** Those that are not divided already, and on which no prior rests. */
    private static List<String> divisible(Network network) {
        Set<String> inPriors = network.estimated().stream()
                .flatMap(each -> Objects.requireNonNull(each.prior()).formulas().stream())
                .flatMap(formula -> Graphs.symbols(formula).stream())
                .map(Expr::name)
                .collect(Collectors.toSet());
        return network.estimated().stream()
                .filter(each -> each.per().isEmpty() && !inPriors.contains(each.name()))
                .map(Network.Parameter::name)
                .toList();
    }
}
