package org.entromatch.forward.internal.master;

import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.internal.Vectors;

/**
 * {@code exp(A t) p} as {@code Σ Poisson(k; Λt) Mᵏ p}, with {@code M = I + A/Λ} (Jensen 1953). Every term is positive,
 * so small probabilities keep their relative accuracy.
 */
final class Uniformisation {
    /** The most jumps that one piece expects. More would underflow the first Poisson weight. */
    private static final double MAX_EXPECTED = 600;

    /** The numbers that the adjoint of a piece may hold at once. */
    private static final double MAX_STORED = 8e6;

    private static final int FLUSH_EVERY = 16;

    private final Generator generator;

    private final double[] weights;

    /** The pieces into which the time is cut. */
    final int pieces;

    /**
     * For so long a time.
     *
     * @param reach the fewest terms that the pieces together must have, so that far states are reached at all
     */
    Uniformisation(Generator generator, double time, double reach) {
        this.generator = generator;
        double longest = Math.max(20, Math.min(MAX_EXPECTED, MAX_STORED / generator.exits.length));
        double jumps = generator.chain().fastest * time;
        pieces = (int) Math.min(Integer.MAX_VALUE, Math.ceil(jumps / longest));
        double expected = pieces == 0 ? 0 : jumps / pieces;

        weights = new double
                [pieces == 0
                        ? 0
                        : 1
                                + (int) Math.max(
                                        expected + 6 * Math.sqrt(expected) + 6,
                                        Math.min(reach / pieces, 150 + expected))];
        for (int k = 0; k < weights.length; k++) {
            weights[k] = k == 0 ? Math.exp(-expected) : weights[k - 1] * expected / k;
        }
        // Over thousands of pieces the series' cut-off tail would add up, and be taken for a leak.
        double total = StatUtils.sum(weights);
        Arrays.setAll(weights, k -> weights[k] / total);
    }

    /** About the nanoseconds that all pieces take. */
    double work() {
        return (double) pieces * weights.length * generator.projection.bands.work(generator.exits.length);
    }

    /** Through one piece. */
    double[] apply(double[] p) {
        double[] result = new double[p.length];
        double[] power = p.clone();
        double[] next = new double[p.length];
        for (int k = 0; k < weights.length; k++) {
            if (weights[k] > 1e-30 || k > weights.length / 2) {
                Vectors.addScaled(result, weights[k], power);
            }
            step(k, power, next);
            double[] spare = power;
            power = next;
            next = spare;
        }
        Generator.flush(result);
        return result;
    }

    private void step(int k, double[] power, double[] next) {
        generator.chain().multiply(power, next);
        if (k % FLUSH_EVERY == FLUSH_EVERY - 1) {
            Generator.flush(next);
        }
    }

    /**
     * Carries the adjoint back through a piece that began at p. The powers are computed again, since keeping those of
     * all pieces would fill the heap.
     */
    double[] reverse(double[] p, double[] adjoint) {
        generator.expectAdjoint();
        double[][] powers = new double[weights.length - 1][];
        powers[0] = p;
        for (int k = 1; k < powers.length; k++) {
            powers[k] = new double[p.length];
            step(k - 1, powers[k - 1], powers[k]);
        }
        double[] carried = Vectors.times(weights[powers.length], adjoint);
        double[] next = new double[p.length];
        for (int k = powers.length - 1; k >= 0; k--) {
            generator.chain().carryBack(powers[k], carried, next);
            if (weights[k] > 1e-30 || k > weights.length / 2) {
                Vectors.addScaled(next, weights[k], adjoint);
            }
            if (k % FLUSH_EVERY == 0) {
                Generator.flush(next);
            }
            double[] spare = carried;
            carried = next;
            next = spare;
        }
        return carried;
    }
}
