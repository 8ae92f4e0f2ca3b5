package org.entromatch.network.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.entromatch.common.InputException;

/**
 * How well the probabilities rank the true edges. Edges that the user fixed are left out, and tied edges enter together.
 *
 * @param aupr the average precision
 * @param recall with {@code precision}: the curve, one point for each distinct probability
 */
public record EdgeRanking(
        Set<Edge> present, double aupr, double auroc, double chance, double[] recall, double[] precision) {
    /**
     * Refuses, before any work is done, a truth that leaves nothing to rank. Edges that it does not list are absent.
     */
    public static Set<Edge> presentIn(Map<Edge, Boolean> truth, Set<Edge> known, int genes) {
        Set<Edge> present = truth.keySet().stream()
                .filter(edge -> truth.getOrDefault(edge, false))
                .collect(Collectors.toSet());
        long open = present.stream().filter(edge -> !known.contains(edge)).count();
        if (open == 0 || open == (long) genes * (genes - 1) - known.size()) {
            throw new InputException("`truth()` needs both present and absent edges"
                    + (known.isEmpty() ? "" : " besides the known ones"));
        }
        return present;
    }

    public static EdgeRanking of(List<EdgeEstimate> edges, Set<Edge> present) {
        Map<Double, List<EdgeEstimate>> ties = edges.stream()
                .filter(edge -> !edge.known())
                .collect(Collectors.groupingBy(edge -> -edge.probability(), TreeMap::new, Collectors.toList()));
        double[] found = new double[ties.size()];
        double[] precision = new double[ties.size()];
        double hits = 0;
        double misses = 0;
        double precisions = 0;
        double orderedPairs = 0;
        int point = 0;
        for (List<EdgeEstimate> tied : ties.values()) {
            double right = (double)
                    tied.stream().filter(edge -> present.contains(edge.edge())).count();
            double wrong = tied.size() - right;
            orderedPairs += wrong * (hits + right / 2);
            hits += right;
            misses += wrong;
            found[point] = hits;
            precision[point] = hits / (hits + misses);
            precisions += right * precision[point++];
        }
        double positives = hits;
        return new EdgeRanking(
                present,
                precisions / hits,
                orderedPairs / (hits * misses),
                hits / (hits + misses),
                Arrays.stream(found).map(count -> count / positives).toArray(),
                precision);
    }
}
