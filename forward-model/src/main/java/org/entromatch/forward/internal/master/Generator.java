package org.entromatch.forward.internal.master;

import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.Slots;
import org.jspecify.annotations.Nullable;

/**
 * The rates of a {@link Projection}'s edges at one setting of the slots, as the matrix A in {@code dp/dt = A p}, with
 * its adjoint. One thread's.
 */
final class Generator {
    /** Smaller probabilities count as zero, since arithmetic on subnormal numbers is very slow. */
    private static final double NEGLIGIBLE = 1e-280;

    final Projection projection;

    /** By edge. */
    final double[] weights;

    /** By state: the rate of all that leaves it, what leaks included. */
    final double[] exits;

    final double fastest;

    private final double[] slotValues;
    private final double[] times;
    private final double[] shares;
    private final double[] outputs;
    private final int channels;
    private double[] weightAdjoint = {};
    private double[] exitAdjoint = {};
    private @Nullable JumpChain chain;

    /** With the rates averaged over some times, by these shares. The function's slots must hold the values. */
    Generator(Projection projection, BoundFunction rates, double[] slotValues, double[] times, double[] shares) {
        this.projection = projection;
        this.slotValues = slotValues;
        this.times = times;
        this.shares = shares;
        channels = projection.equation.steps.length;
        int size = projection.size();
        outputs = new double[2 * channels * size];
        exits = new double[size];
        double[] own = new double[2 * channels];
        for (int state = 0; state < size; state++) {
            int first = own.length * state;
            for (int k = 0; k < times.length; k++) {
                rates.apply(times[k], projection.variables[state], own);
                for (int i = 0; i < own.length; i++) {
                    outputs[first + i] += shares[k] * own[i];
                }
            }
            for (int channel = 0; channel < channels; channel++) {
                outputs[first + channel] = Math.max(0, outputs[first + channel]);
                exits[state] += outputs[first + channel];
            }
        }
        fastest = Vectors.largestMagnitude(exits);
        if (!(fastest < Double.POSITIVE_INFINITY)) {
            throw new NumericalException("a rate is not finite at t = " + Numbers.rounded(times[0], 6)
                    + " in some state of the master equation");
        }
        weights = new double[projection.sources.length];
        for (int channel = 0; channel < channels; channel++) {
            for (int edge = projection.firstEdges[channel]; edge < projection.firstEdges[channel + 1]; edge++) {
                int at = own.length * projection.sources[edge] + channel;
                double mean = outputs[at + channels];
                weights[edge] =
                        projection.sizes[edge] == 0 ? outputs[at] / (1 + mean) : weights[edge - 1] * mean / (1 + mean);
            }
        }
    }

    /** The largest share of any channel's jumps that would leave the projection, under a distribution. */
    double leakingShare(double[] p) {
        double largest = 0;
        for (int channel = 0; channel < channels; channel++) {
            double all = 0;
            for (int state = 0; state < p.length; state++) {
                all += p[state] * outputs[2 * channels * state + channel];
            }
            double kept = 0;
            for (int edge = projection.firstEdges[channel]; edge < projection.firstEdges[channel + 1]; edge++) {
                kept += p[projection.sources[edge]] * weights[edge];
            }
            largest = all > 0 ? Math.max(largest, 1 - kept / all) : largest;
        }
        return largest;
    }

    JumpChain chain() {
        if (chain == null) {
            chain = new JumpChain(this);
        }
        return chain;
    }

    static void flush(double[] vector) {
        for (int i = 0; i < vector.length; i++) {
            if (Math.abs(vector[i]) < NEGLIGIBLE) {
                vector[i] = 0;
            }
        }
    }

    /** Adds {@code adjoint · pᵀ} to the adjoint of A, where what would leak stays where it is. */
    void addAdjoint(double[] adjoint, double[] p) {
        makeAdjoints();
        int[] sources = projection.sources;
        for (int edge = 0; edge < sources.length; edge++) {
            weightAdjoint[edge] += p[sources[edge]] * (adjoint[projection.targets[edge]] - adjoint[sources[edge]]);
        }
    }

    private void makeAdjoints() {
        if (exitAdjoint.length == 0) {
            weightAdjoint = new double[weights.length];
            exitAdjoint = new double[exits.length];
        }
    }

    /** Hands what {@link #addAdjoint} and the chain have gathered to the slots. */
    void pullBack(BoundFunction rates, Slots slots) {
        makeAdjoints();
        if (chain != null) {
            chain.drain(1 / fastest, weightAdjoint, exitAdjoint);
        }
        int width = 2 * channels;
        double[] ofOutputs = new double[outputs.length];
        for (int channel = 0; channel < channels; channel++) {
            for (int edge = projection.firstEdges[channel]; edge < projection.firstEdges[channel + 1]; edge++) {
                int at = width * projection.sources[edge] + channel;
                double mean = outputs[at + channels];
                ofOutputs[at] += weightAdjoint[edge]
                        * (outputs[at] > 0
                                ? weights[edge] / outputs[at]
                                : projection.sizes[edge] == 0 ? 1 / (1 + mean) : 0);
                if (mean > 0) {
                    ofOutputs[at + channels] +=
                            weightAdjoint[edge] * weights[edge] * (projection.sizes[edge] / mean - 1) / (1 + mean);
                }
            }
        }
        slots.set(0, slotValues);
        double[] own = new double[width];
        double[] unused = new double[2 * projection.lattice.n];
        for (int state = 0; state < exits.length; state++) {
            for (int k = 0; k < times.length; k++) {
                for (int i = 0; i < width; i++) {
                    own[i] = shares[k] * (ofOutputs[width * state + i] + (i < channels ? exitAdjoint[state] : 0));
                }
                rates.pullback(times[k], projection.variables[state], own, unused);
            }
        }
        exitAdjoint = new double[0];
    }
}
