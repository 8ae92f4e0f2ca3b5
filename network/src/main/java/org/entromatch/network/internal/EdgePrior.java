package org.entromatch.network.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The sparsity prior. Each regulator has its own chance of an edge, drawn from a beta distribution and integrated out,
 * so that a gene with several targets gains another more easily.
 */
final class EdgePrior {
    /** A gene has at most this many regulators besides those it is known to have. */
    static final int MAX_REGULATORS = 5;

    private static final double CONCENTRATION = 1.5;

    private final List<List<Integer>> candidates = new ArrayList<>();
    private final List<List<Integer>> required = new ArrayList<>();
    private final int[] openTargets;
    private final double against;

    /**
     * @param known true for an edge that is present, false for one that is absent
     * @param regulators how many a gene is expected to have
     */
    EdgePrior(int genes, Map<Edge, Boolean> known, double regulators) {
        double chance = Math.min(0.5, regulators / (genes - 1));
        against = CONCENTRATION * (1 - chance) / chance;
        openTargets = new int[genes];
        for (int target = 0; target < genes; target++) {
            candidates.add(new ArrayList<>());
            required.add(new ArrayList<>());
            for (int regulator = 0; regulator < genes; regulator++) {
                Boolean present = known.get(new Edge(regulator, target));
                if (present == null && regulator != target) {
                    candidates.get(target).add(regulator);
                    openTargets[regulator]++;
                } else if (present != null && present) {
                    required.get(target).add(regulator);
                }
            }
        }
    }

    /** Fewer in a small network, which would otherwise not be sparse. */
    static double usualRegulators(int genes) {
        return Math.min(1.5, (genes - 1) / 5.0);
    }

    /** The prior that allows these edges and no others. */
    static EdgePrior exactly(int genes, Set<Edge> edges) {
        Map<Edge, Boolean> known = new HashMap<>();
        for (int pair = 0; pair < genes * genes; pair++) {
            Edge edge = new Edge(pair / genes, pair % genes);
            known.put(edge, edges.contains(edge));
        }
        return new EdgePrior(genes, known, 1);
    }

    /** The regulators that the target may or may not have. */
    List<Integer> candidates(int target) {
        return candidates.get(target);
    }

    List<Integer> required(int target) {
        return required.get(target);
    }

    /** The log odds of one more edge from a regulator that has this many of its open ones. */
    double logOdds(int regulator, int others) {
        return Math.log((CONCENTRATION + others) / (against + openTargets[regulator] - 1 - others));
    }
}
