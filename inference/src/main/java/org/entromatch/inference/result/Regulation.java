package org.entromatch.inference.result;

/**
 * What the data say of one directed edge between genes.
 *
 * @param sign 1 for activation and -1 for repression; 0 if no chain ever held the edge
 * @param strength given the edge: how far the target's steady level moves, as a share of its high level, while the
 *     regulator crosses the range that it was seen in
 * @param probabilitySe the Monte Carlo standard error of the probability
 * @param signProbability of that sign, given the edge
 */
public record Regulation(
        String regulator,
        String target,
        double probability,
        int sign,
        double strength,
        double probabilitySe,
        double signProbability) {}
