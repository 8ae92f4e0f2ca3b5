package org.entromatch.forward.internal.master;

import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.internal.Vectors;

/**
 * The distribution that the master equation leads to, with nothing allowed to leak.
 *
 * <p>It applies {@code ε (εI - A)⁻¹}, which waits an exponential time of mean 1/ε, a few times. That keeps conservation
 * laws, and needs no irreducible chain. The banded factorisation takes each pivot from its column's sum (Grassmann,
 * Taksar and Heyman 1985), so nothing is subtracted and small probabilities keep their relative accuracy. EJML's sparse
 * LU offers no such pivots.
 */
final class Stationary {
    private static final double PATIENCE = 1e-9;
    private static final int WAITS = 6;
    private static final double MAX_ENTRIES = 3e7;

    private final Generator generator;
    private final int size;
    private final double epsilon;

    /** How far the band reaches below and above the diagonal. */
    private final int below;

    private final int above;

    /** Column by column, the rates from its state to those in the band. */
    private double[] band = {};

    private final double[] pivots;

    Stationary(Generator generator) {
        this.generator = generator;
        Projection projection = generator.projection;
        size = projection.size();
        epsilon = PATIENCE * Math.max(generator.fastest, Double.MIN_NORMAL / PATIENCE);
        IntSummaryStatistics reach = IntStream.range(0, projection.sources.length)
                .map(edge -> projection.targets[edge] - projection.sources[edge])
                .summaryStatistics();
        below = Math.max(0, reach.getMax());
        above = Math.max(0, -Math.min(0, reach.getMin()));
        pivots = new double[size];
        if ((double) size * (below + above + 1) > MAX_ENTRIES) {
            throw projection.lattice.tooLarge();
        }
    }

    double work() {
        return (double) size * (0.5 * below * above + (WAITS + 2.0) * (below + above + 4));
    }

    private int at(int row, int column) {
        return column * (below + above + 1) + above + row - column;
    }

    private void factorise() {
        Projection projection = generator.projection;
        band = new double[size * (below + above + 1)];
        for (int edge = 0; edge < projection.sources.length; edge++) {
            band[at(projection.targets[edge], projection.sources[edge])] += generator.weights[edge];
        }
        double[] lost = new double[size];
        Arrays.fill(lost, epsilon);
        for (int k = 0; k < size; k++) {
            int rows = Math.min(below, size - 1 - k);
            int from = at(k + 1, k);
            pivots[k] = lost[k];
            for (int i = 0; i < rows; i++) {
                pivots[k] += band[from + i];
            }
            for (int column = k + 1; column <= Math.min(size - 1, k + above); column++) {
                double share = band[at(k, column)] / pivots[k];
                int to = at(k + 1, column);
                lost[column] += share * lost[k];
                for (int i = 0; share > 0 && i < rows; i++) {
                    band[to + i] += share * band[from + i];
                }
            }
        }
    }

    double[] apply(double[] start) {
        factorise();
        double[] p = start.clone();
        for (int wait = 0; wait < WAITS; wait++) {
            for (int k = 0; k < size; k++) {
                double passed = p[k] / pivots[k];
                for (int row = k + 1; row <= Math.min(size - 1, k + below); row++) {
                    p[row] += passed * band[at(row, k)];
                }
            }
            for (int k = size - 1; k >= 0; k--) {
                p[k] /= pivots[k];
                for (int row = Math.max(0, k - above); row < k; row++) {
                    p[row] += p[k] * band[at(row, k)];
                }
            }
            Arrays.setAll(p, k -> epsilon * p[k]);
            Generator.flush(p);
        }
        return p;
    }

    /** One solve with the transpose gives the gradient. Returns the adjoint of the start. */
    double[] reverse(double[] p, double[] adjoint) {
        // A constant changes nothing, and without its mean the solution stays of the size of its differences.
        double mean = Vectors.dot(adjoint, p) / StatUtils.sum(p);
        double[] solved = Arrays.stream(adjoint).map(value -> value - mean).toArray();
        for (int k = 0; k < size; k++) {
            for (int row = Math.max(0, k - above); row < k; row++) {
                solved[k] += solved[row] * band[at(row, k)];
            }
            solved[k] /= pivots[k];
        }
        for (int k = size - 1; k >= 0; k--) {
            double passed = 0;
            for (int row = k + 1; row <= Math.min(size - 1, k + below); row++) {
                passed += solved[row] * band[at(row, k)];
            }
            solved[k] += passed / pivots[k];
        }
        generator.addAdjoint(solved, p);
        return Arrays.stream(solved).map(value -> mean + epsilon * value).toArray();
    }
}
