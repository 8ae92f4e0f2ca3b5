package org.entromatch.inference.internal.analysis.pipeline;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.entromatch.common.internal.Numbers;
import org.entromatch.inference.internal.run.findings.Combination;
import org.entromatch.inference.internal.run.findings.GoodnessOfFit;
import org.entromatch.inference.internal.run.findings.Movement;
import org.entromatch.inference.internal.run.findings.PredictiveCheck;

/** An analysis in plain words. */
final class Sentences {
    private static final int MAX_NAMED = 8;

    private Sentences() {}

    static Optional<String> onFit(GoodnessOfFit agreement, List<PredictiveCheck> checks) {
        return switch (agreement) {
            case UNCHECKED -> Optional.empty();
            case FITS ->
                Optional.of("The model fits: the data look like simulations of it (" + checks.size()
                        + " checks, smallest p = "
                        + Numbers.rounded(
                                checks.stream()
                                        .mapToDouble(PredictiveCheck::pValue)
                                        .min()
                                        .orElse(1),
                                2) + ").");
            case MISFIT ->
                Optional.of(
                        "The model does not fit: " + failures(checks)
                                + " The estimates describe the nearest that this model comes, and their intervals may be too narrow.");
            case INCONCLUSIVE ->
                Optional.of(
                        "Simulations at these estimates do not reproduce the data: " + failures(checks)
                                + " The fit's approximation is itself about as far from the simulations, so the model need not be at fault. Try another `method()`.");
        };
    }

    private static String failures(List<PredictiveCheck> checks) {
        List<PredictiveCheck> failed =
                checks.stream().filter(PredictiveCheck::failed).toList();
        PredictiveCheck worst = Collections.max(failed, Comparator.comparingDouble(check -> Math.abs(check.score())));
        Map<String, List<String>> aspects = failed.stream()
                .collect(Collectors.groupingBy(
                        PredictiveCheck::observable,
                        LinkedHashMap::new,
                        Collectors.mapping(PredictiveCheck::aspect, Collectors.toList())));
        return "the data differ from its simulations in "
                + list(aspects.entrySet().stream()
                        .map(entry -> "the " + list(entry.getValue()) + " of " + entry.getKey())
                        .toList())
                + " (p < " + PredictiveCheck.LEVEL + "). Furthest off is " + worst.observable() + ", where "
                + worst.worst()
                + " is " + Numbers.rounded(Math.abs(worst.score()), 2) + " standard errors "
                + (worst.score() > 0 ? "higher" : "lower") + " than simulated.";
    }

    static List<String> onParameters(List<Movement> movements, List<Combination> combinations) {
        List<String> sentences = new ArrayList<>();
        List<String> undecided = movements.stream()
                .filter(Movement::isUndecided)
                .map(Movement::parameter)
                .toList();
        if (!undecided.isEmpty()) {
            sentences.add("The data say little about " + list(undecided) + ": the posterior is nearly the prior.");
        }
        List<String> onlyMoved = movements.stream()
                .filter(each -> !each.isNarrowed() && !each.isUndecided())
                .map(each -> each.parameter() + " (" + Math.round(100 * each.widthRatio()) + " % of its prior's width)")
                .toList();
        if (!onlyMoved.isEmpty()) {
            sentences.add("The data move, but hardly narrow, " + list(onlyMoved) + ".");
        } else if (undecided.isEmpty() && !movements.isEmpty()) {
            Movement widest = Collections.max(movements, Comparator.comparingDouble(Movement::widthRatio));
            sentences.add("The data inform every parameter. The least narrowed is " + widest.parameter() + ", at "
                    + Numbers.rounded(100 * widest.widthRatio(), 2) + " % of its prior's width.");
        }
        for (Movement each : movements) {
            boolean low = each.priorQuantile() < 0.5;
            if (!Double.isNaN(each.bound())) {
                sentences.add(each.parameter() + " presses on its " + (low ? "lower" : "upper") + " bound, "
                        + Numbers.rounded(each.bound(), 6)
                        + ": the data allow values right up to it, so the bound shapes the estimate.");
            } else if (each.isSurprising()) {
                sentences.add(each.parameter() + " lies " + (low ? "below" : "above")
                        + " 99.5 % of its prior. Check the prior and its units.");
            }
        }
        for (Combination each : combinations) {
            int digits =
                    (int) Math.max(3, Math.min(8, 2 + Math.log10(Math.abs(each.q50()) / (each.q95() - each.q5()))));
            sentences.add(list(each.parameters()) + " trade off: the data fix " + each.expression() + " (90 %: "
                    + Numbers.rounded(each.q5(), digits) + " to " + Numbers.rounded(each.q95(), digits) + ") "
                    + Numbers.rounded(each.tightening(), 2) + " times more tightly than "
                    + each.parameters().get(0) + " alone.");
        }
        return sentences;
    }

    private static String list(List<String> items) {
        if (items.size() > MAX_NAMED + 1) {
            return String.join(", ", items.subList(0, MAX_NAMED)) + " and " + (items.size() - MAX_NAMED) + " more";
        }
        int last = items.size() - 1;
        return last == 0 ? items.get(0) : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
    }
}
