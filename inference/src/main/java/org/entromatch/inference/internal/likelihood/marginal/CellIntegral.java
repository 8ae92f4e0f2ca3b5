package org.entromatch.inference.internal.likelihood.marginal;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.Mixture;
import org.entromatch.inference.internal.density.Reference;
import org.entromatch.inference.internal.density.Student;
import org.jspecify.annotations.Nullable;

/**
 * One cell's effects z, integrated out of {@code p(y | z) N(z; 0, I)} by quadrature about that cell's own modes and scaled by the
 * curvature there (Pinheiro and Bates 1995).
 *
 * @param nodes the effects at each node
 * @param logLikelihoods at each node
 * @param logTerms each node's term of the integral
 */
record CellIntegral(double[][] nodes, double[] logLikelihoods, double[] logTerms) {
    /** A node with less than this share adds nothing to a gradient. */
    private static final double NEGLIGIBLE = 1e-9;

    /**
     * Each mode integrates the share of the integrand that its own Gaussian explains.
     *
     * @param seed mirrors the nodes, so that their error differs from cell to cell and does not add up
     */
    static CellIntegral of(
            Function<double[][], double[]> logLikelihood, List<CellMode> modes, NodeRule rule, long seed) {
        int size = rule.nodes().length;
        int q = rule.nodes()[0].length;
        double[][] nodes = new double[modes.size() * size][];
        double[] logTerms = new double[nodes.length];
        double[] signs = IntStream.range(0, q)
                .mapToDouble(i -> (seed >>> (i % Long.SIZE) & 1) == 0 ? 1 : -1)
                .toArray();
        var all = new Mixture(
                Vectors.shares(modes.stream().mapToDouble(CellMode::logMass).toArray()),
                modes.stream()
                        .<Reference>map(mode -> new Student(mode.gaussian(), 100))
                        .toList());
        for (int m = 0; m < modes.size(); m++) {
            Gaussian gaussian = modes.get(m).gaussian();
            double[] centre = gaussian.mean();
            double logVolume = gaussian.logVolume() - 0.5 * q * Math.log(2 * Math.PI);
            for (int k = 0; k < size; k++) {
                double[] node = gaussian.move(centre, 1, MathArrays.ebeMultiply(signs, rule.nodes()[k]));
                nodes[m * size + k] = node;
                logTerms[m * size + k] = rule.logWeights()[k]
                        + logVolume
                        + NodeRule.logGaussian(node)
                        + (modes.size() == 1
                                ? 0
                                : Math.log(all.weights()[m])
                                        + all.parts().get(m).at(node, null)
                                        - all.at(node, null));
            }
        }
        double[] logs = logLikelihood.apply(nodes);
        Vectors.addScaled(logTerms, 1, logs);
        return new CellIntegral(nodes, logs, logTerms);
    }

    double value() {
        return Vectors.logSumExp(logTerms);
    }

    /**
     * The change of the value under a small change of the parameters, along nodes that keep the cell's own values.
     *
     * @param changed the log-likelihood after it; null if it is the same on those nodes
     */
    double change(double[] shares, CellValues.Carry carry, @Nullable Function<double[][], double[]> changed) {
        double[][] moved = Arrays.stream(nodes).map(carry::apply).toArray(double[][]::new);
        double[] logs = changed == null ? logLikelihoods : changed.apply(moved);
        double total = carry.logDeterminant();
        for (int k = 0; k < nodes.length; k++) {
            if (shares[k] > NEGLIGIBLE) {
                total += shares[k]
                        * (logs[k]
                                - logLikelihoods[k]
                                + (Vectors.dot(nodes[k], nodes[k]) - Vectors.dot(moved[k], moved[k])) / 2);
            }
        }
        return total;
    }
}
