package org.entromatch.network.internal;

/**
 * The terms of a gene's steady level, {@code w₀ + Σ w_j c_j + Σ w_jk c_j c_k} with {@code c} a Hill function less a
 * half, and their weights' Gaussian prior. The products let regulators need, or stand in for, one another.
 */
final class Terms {
    private static final double BASAL_MEAN = 0.5;
    private static final double BASAL_SD = 0.5;
    private static final double RELATIVE_SD = 0.4;
    private static final double PAIR_SD = 0.5;

    private Terms() {}

    /** Fills each term's production in each step, for a weight of 1. */
    static void fill(TargetGene target, double[][] columns) {
        double[] early = target.steps().early();
        double[] late = target.steps().late();
        for (int row = 0; row < early.length; row++) {
            columns[0][row] = early[row] + late[row];
        }
        for (int j = 0; j < target.links().size(); j++) {
            Protein.Response one = target.links().get(j).response();
            double[] single = columns[1 + j];
            for (int row = 0; row < early.length; row++) {
                single[row] = early[row] * one.early()[row] + late[row] * one.late()[row];
            }
            for (int k = 0; k < j; k++) {
                Protein.Response other = target.links().get(k).response();
                double[] pair = columns[target.pairTerm(j, k)];
                for (int row = 0; row < early.length; row++) {
                    pair[row] = early[row] * one.early()[row] * other.early()[row]
                            + late[row] * one.late()[row] * other.late()[row];
                }
            }
        }
    }

    static double priorMean(TargetGene target, int term) {
        if (term == 0) {
            return BASAL_MEAN;
        }
        return term <= target.links().size()
                ? target.links().get(term - 1).shape().size()
                : 0;
    }

    static double priorSd(TargetGene target, int term) {
        if (term == 0) {
            return BASAL_SD;
        }
        return term <= target.links().size() ? RELATIVE_SD * Math.abs(priorMean(target, term)) : PAIR_SD;
    }

    /**
     * How far the steady level moves as one regulator crosses the range it was seen in, with the others at their
     * average response.
     */
    static double effect(TargetGene target, double[] weights, int link, GenePanel panel) {
        double[] response = target.links().get(link).response().late();
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        double slope = 0;
        for (int row = 0; row < response.length; row++) {
            if (panel.step()[row] > 0) {
                least = Math.min(least, response[row]);
                most = Math.max(most, response[row]);
                for (int other = 0; other < target.links().size(); other++) {
                    if (other != link) {
                        slope += weights[target.pairTerm(link, other)]
                                * target.links().get(other).response().late()[row];
                    }
                }
            }
        }
        return (weights[1 + link] + slope / (panel.rows() - panel.series())) * (most - least);
    }
}
