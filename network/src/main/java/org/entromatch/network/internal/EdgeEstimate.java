package org.entromatch.network.internal;

/**
 * What the data say of one directed edge.
 *
 * @param error the Monte Carlo standard error of the probability, from the spread between chains
 * @param sign 1 for activation and -1 for repression; 0 if no chain ever held the edge
 * @param signProbability of that sign, given the edge
 * @param strength given the edge: how far the target's steady level moves, as a share of its high level, while the
 *     regulator crosses the range that it was seen in
 * @param known whether the user fixed the edge as present or absent
 */
public record EdgeEstimate(
        Edge edge, double probability, double error, int sign, double signProbability, double strength, boolean known) {
    /** Whether the edge belongs to the best network. */
    public boolean isLikely() {
        return probability > 0.5;
    }
}
