package org.entromatch.network.internal;

import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;

/** One chain's sums over its sweeps, by regulator and then target. */
record Tally(int sweeps, double[][] present, double[][] activating, double[][] strength) {
    static Tally empty(int genes, int sweeps) {
        return new Tally(sweeps, new double[genes][genes], new double[genes][genes], new double[genes][genes]);
    }

    /** Adds a sweep in place. */
    Tally add(NetworkChain chain, GenePanel panel, RandomGenerator random) {
        for (int gene = 0; gene < present.length; gene++) {
            TargetGene target = chain.target(gene);
            if (target.links().isEmpty()) {
                continue;
            }
            double[] weights =
                    chain.regression().weights(target, random::nextGaussian).terms();
            for (int link = 0; link < target.links().size(); link++) {
                int regulator = target.links().get(link).regulator();
                double effect = Terms.effect(target, weights, link, panel);
                present[regulator][gene]++;
                activating[regulator][gene] += effect > 0 ? 1 : 0;
                strength[regulator][gene] += Math.abs(effect);
            }
        }
        return this;
    }

    static EdgeEstimate estimate(List<Tally> chains, Edge edge, boolean known) {
        double present = total(chains, edge, tally -> tally.present);
        if (present == 0) {
            return new EdgeEstimate(edge, 0, 0, 0, 0, 0, known);
        }
        int sweeps = chains.get(0).sweeps;
        double probability = present / chains.size() / sweeps;
        double squares = chains.stream()
                .mapToDouble(tally -> tally.present[edge.regulator()][edge.target()] / sweeps - probability)
                .map(gap -> gap * gap)
                .sum();
        double activating = total(chains, edge, tally -> tally.activating) / present;
        return new EdgeEstimate(
                edge,
                probability,
                Math.sqrt(squares / chains.size() / (chains.size() - 1)),
                activating >= 0.5 ? 1 : -1,
                Math.max(activating, 1 - activating),
                total(chains, edge, tally -> tally.strength) / present,
                known);
    }

    private static double total(List<Tally> chains, Edge edge, Function<Tally, double[][]> sums) {
        return chains.stream()
                .mapToDouble(tally -> sums.apply(tally)[edge.regulator()][edge.target()])
                .sum();
    }
}
