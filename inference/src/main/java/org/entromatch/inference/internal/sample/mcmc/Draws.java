package org.entromatch.inference.internal.sample.mcmc;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;

/**
 * Chains of equal length, and how they were made.
 *
 * @param metric the covariance in unconstrained space that shaped the steps (Stan's inverse metric)
 * @param warmup the iterations of each chain that were not kept
 * @param gradients the gradient evaluations of all chains, warm-up included
 */
public record Draws(List<Chain> chains, double[][] metric, int warmup, long gradients) {
    public static final Draws NONE = new Draws(List.of(), new double[0][], 0, 0);

    public boolean isEmpty() {
        return chains.isEmpty();
    }

    public int perChain() {
        return isEmpty() ? 0 : chains.get(0).draws().size();
    }

    /** All draws, chain after chain. */
    public List<double[]> pooled() {
        return chains.stream().flatMap(chain -> chain.draws().stream()).toList();
    }

    /** One coordinate, by chain and then draw. */
    public double[][] column(int coordinate) {
        return of(draw -> draw[coordinate]);
    }

    /** Any function of a draw, by chain and then draw. */
    public double[][] of(ToDoubleFunction<double[]> quantity) {
        return chains.stream()
                .map(chain -> chain.draws().stream().mapToDouble(quantity).toArray())
                .toArray(double[][]::new);
    }

    /** The same draws in other coordinates. */
    public Draws map(UnaryOperator<double[]> change) {
        List<Chain> changed = chains.stream()
                .map(chain -> new Chain(chain.draws().stream().map(change).toList(), chain.statistics()))
                .toList();
        return new Draws(changed, metric, warmup, gradients);
    }

    /** What the draws are worth if they are independent apart from repeats. */
    public double distinctWorth() {
        double squares = 0;
        for (Chain chain : chains) {
            int stay = 0;
            for (int i = 0; i < chain.draws().size(); i++) {
                stay = i > 0
                                && Arrays.equals(
                                        chain.draws().get(i), chain.draws().get(i - 1))
                        ? stay + 1
                        : 0;
                squares += 2 * stay + 1;
            }
        }
        return Math.pow((double) chains.size() * perChain(), 2) / squares;
    }

    public long divergences() {
        return count(Statistics::divergent);
    }

    /** How many trajectories were cut off at the greatest tree depth. */
    public long saturations() {
        return count(statistics -> statistics.treeDepth() >= Nuts.DEEPEST);
    }

    private long count(Predicate<Statistics> condition) {
        return chains.stream()
                .flatMap(chain -> chain.statistics().stream())
                .filter(condition)
                .count();
    }
}
