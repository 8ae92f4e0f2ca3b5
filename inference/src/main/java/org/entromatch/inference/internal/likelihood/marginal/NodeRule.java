package org.entromatch.inference.internal.likelihood.marginal;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.entromatch.common.internal.BalancedNormals;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.Student;

/**
 * Nodes for an integral over all of space of something near a standard Gaussian.
 *
 * @param logWeights each over that Gaussian's density at its node
 */
record NodeRule(double[][] nodes, double[] logWeights) {
    static final int FINEST = 6;
    private static final double LOG_TWO_PI = Math.log(2 * Math.PI);

    /** With more effects, nodes are scattered. */
    static final int MAX_FOR_A_PRODUCT = 4;

    /** Scattered nodes reach this much further than the Gaussian, whose tails may be too thin. */
    private static final double REACH = 1.1;

    /** Random nodes come from Student's distribution with so many degrees of freedom, which bounds their weights. */
    private static final int FREEDOM = 8;

    /** Gauss-Hermite's product rule as far as that is affordable, and beyond that importance sampling on fixed nodes. */
    static NodeRule of(int dimension, int level) {
        return dimension > MAX_FOR_A_PRODUCT
                ? scattered(dimension, (16 * dimension) << level)
                : hermite(dimension, dimension == 1 ? 5 + 6 * level : 3 + (5 - dimension) * level);
    }

    /** In opposite pairs. The sum over such nodes is an unbiased estimate of the integral. */
    static NodeRule random(int dimension, int count, RandomGenerator random) {
        var student = new Student(Gaussian.standard(dimension), FREEDOM);
        var rule = new NodeRule(new double[count / 2 * 2][], new double[count / 2 * 2]);
        for (int k = 0; k < rule.nodes.length; k += 2) {
            rule.nodes[k] = student.draw(random);
            rule.nodes[k + 1] = Vectors.times(-1, rule.nodes[k]);
            Arrays.fill(rule.logWeights, k, k + 2, -Math.log(rule.nodes.length) - student.at(rule.nodes[k], null));
        }
        return rule;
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
        return -0.5 * (Vectors.dot(node, node) + node.length * LOG_TWO_PI);
    }
}
