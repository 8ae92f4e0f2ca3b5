package org.entromatch.inference.internal.likelihood.marginal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.entromatch.common.internal.BalancedNormals;
import org.entromatch.common.internal.Vectors;

/**
 * Nodes for an integral over all of space of something near a standard Gaussian.
 *
 * @param logWeights each over that Gaussian's density at its node
 */
record NodeRule(double[][] nodes, double[] logWeights) {
    static final int FINEST = 6;

    private static final int MAX_FOR_A_PRODUCT = 3;
    private static final int MAX_FOR_A_FINER_PRODUCT = 5;

    /** Scattered nodes reach this much further than the Gaussian, whose tails may be too thin. */
    private static final double REACH = 1.1;

    /**
     * Gauss-Hermite's product rule for up to three dimensions. Beyond, the spherical rule of degree three comes
     * first. Finer rules are products as far as that is affordable, since the small error of {@link #scattered} nodes
     * is the same in every cell, and adds up.
     */
    static NodeRule of(int dimension, int level) {
        if (dimension <= MAX_FOR_A_PRODUCT) {
            return hermite(dimension, dimension == 1 ? 5 + 6 * level : 3 + (dimension == 2 ? 3 : 2) * level);
        }
        if (level > 0) {
            return dimension <= MAX_FOR_A_FINER_PRODUCT
                    ? hermite(dimension, 2 + level)
                    : scattered(dimension, (8 * dimension) << level);
        }
        double[][] nodes = IntStream.range(0, 2 * dimension)
                .mapToObj(i ->
                        Vectors.times((i % 2 == 0 ? 1 : -1) * Math.sqrt(dimension), Vectors.unit(dimension, i / 2)))
                .toArray(double[][]::new);
        return new NodeRule(
                nodes,
                Arrays.stream(nodes)
                        .mapToDouble(node -> -Math.log(nodes.length) - logGaussian(node))
                        .toArray());
    }

    static NodeRule scattered(int dimension, int count) {
        double[][] normals = BalancedNormals.of(count, dimension, 1).get(0);
        return new NodeRule(
                Arrays.stream(normals).map(node -> Vectors.times(REACH, node)).toArray(double[][]::new),
                Arrays.stream(normals)
                        .mapToDouble(node -> dimension * Math.log(REACH) - Math.log(count) - logGaussian(node))
                        .toArray());
    }

    private static NodeRule hermite(int dimension, int points) {
        GaussIntegrator rule = new GaussIntegratorFactory().hermite(points);
        double[][] nodes = new double[(int) Math.round(Math.pow(points, dimension))][dimension];
        double[] logWeights = new double[nodes.length];
        for (int k = 0; k < nodes.length; k++) {
            for (int axis = 0, digits = k; axis < dimension; axis++, digits /= points) {
                nodes[k][axis] = Math.sqrt(2) * rule.getPoint(digits % points);
                logWeights[k] += Math.log(rule.getWeight(digits % points) / Math.sqrt(Math.PI));
            }
            logWeights[k] -= logGaussian(nodes[k]);
        }
        return new NodeRule(nodes, logWeights);
    }

    static double logGaussian(double[] node) {
        return -0.5 * (Vectors.dot(node, node) + node.length * Math.log(2 * Math.PI));
    }
}
