package org.entromatch.inference.internal.likelihood.particle;

import static org.entromatch.forward.internal.expression.Exprs.exp;
import static org.entromatch.forward.internal.expression.Exprs.sub;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.entromatch.forward.internal.compile.Bench;
import org.entromatch.forward.internal.compile.Layout;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.compile.Sweep;
import org.entromatch.forward.internal.process.Stretch;
import org.entromatch.forward.internal.process.Swarm;
import org.jspecify.annotations.Nullable;

/** Sums and resamples weighted particles, with the exponentials in lanes. It keeps its arrays. One thread's. */
final class Resampler {
    /** So much of the resampling ignores the lookahead, which bounds the harm of a wrong one. */
    private static final double HEDGE = 0.1;

    /** Particles are left alone while they are worth this share of their number. */
    private static final double EVEN_ENOUGH = 0.6;

    private static final Layout LAYOUT = new Layout(264, List.of());
    private static final Layout.Column VALUES = LAYOUT.column();
    private static final Layout.Setting HIGHEST = LAYOUT.setting();
    private static final Sweep EXPONENTIAL = LAYOUT.sweep(Map.of(VALUES, exp(sub(VALUES.symbol(), HIGHEST.symbol()))));

    private final Bench bench = new Bench(LAYOUT, new Slots(0));
    private double[] shares = {};
    private double[] promising = {};
    private int[] parents = {};

    /** The logarithm of the sum of the exponentials of an array's first values. */
    double logTotal(double[] logs, int count) {
        shares = shares.length < count ? new double[count] : shares;
        return normalise(logs, count, shares);
    }

    /** The same, which also gives each one's share of the sum. The two arrays may be one. */
    private double normalise(double[] logs, int count, double[] into) {
        double highest = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < count; i++) {
            highest = logs[i] > highest ? logs[i] : highest;
        }
        if (!Double.isFinite(highest)) {
            return highest;
        }
        bench.set(HIGHEST, highest);
        for (int first = 0; first < count; first += LAYOUT.width()) {
            int length = Math.min(LAYOUT.width(), count - first);
            System.arraycopy(logs, first, bench.values, VALUES.offset(), length);
            bench.run(EXPONENTIAL, length);
            System.arraycopy(bench.values, VALUES.offset(), into, first, length);
        }
        double total = 0;
        for (int i = 0; i < count; i++) {
            total += into[i];
        }
        double inverse = 1 / total;
        for (int i = 0; i < count; i++) {
            into[i] *= inverse;
        }
        return highest + Math.log(total);
    }

    /**
     * Resamples as the auxiliary particle filter does (Pitt and Shephard 1999), if the size is to change or many particles
     * have become idle.
     *
     * @return false if no particle is left
     */
    boolean resample(
            Swarm swarm,
            int size,
            Stretch.@Nullable Lookahead ahead,
            double strength,
            ParticleFilter.Listener listener,
            RandomGenerator random) {
        int count = swarm.size();
        double logTotal = logTotal(swarm.logWeights(), count);
        if (!Double.isFinite(logTotal)) {
            return false;
        }
        boolean looksAhead = ahead != null && promise(swarm, ahead, strength);
        double[] chances = looksAhead ? promising : shares;
        double squares = 0;
        for (int i = 0; i < count; i++) {
            squares += chances[i] * chances[i];
        }
        swarm.spend(bench.takeCost() + 8.0 * count);
        if (size == count && squares * EVEN_ENOUGH * size < 1) {
            return true;
        }
        systematic(chances, count, size, random.nextDouble());
        swarm.select(parents, size);
        double[] logWeights = swarm.logWeights();
        Arrays.fill(logWeights, 0, size, logTotal - Math.log(size));
        for (int i = 0; looksAhead && i < size; i++) {
            int parent = parents[i];
            logWeights[i] = i > 0 && parent == parents[i - 1]
                    ? logWeights[i - 1]
                    : logWeights[i] + Math.log(shares[parent] / promising[parent]);
        }
        listener.resampled(parents, size);
        return true;
    }

    /** Works out each particle's share given the data to come; false if the lookahead gives none. */
    private boolean promise(Swarm swarm, Stretch.Lookahead ahead, double strength) {
        int count = swarm.size();
        int n = ahead.eta().numRows;
        promising = promising.length < count ? new double[count] : promising;
        System.arraycopy(swarm.logWeights(), 0, promising, 0, count);
        for (int i = 0; i < n; i++) {
            double[] x = swarm.state(i);
            for (int j = 0; j <= i; j++) {
                double[] y = swarm.state(j);
                double linear = i == j ? strength * ahead.eta().data[i] : 0;
                double quadratic = strength * (i == j ? 0.5 : 1) * ahead.omega().data[i * n + j];
                for (int k = 0; k < count; k++) {
                    promising[k] += x[k] * (linear - quadratic * y[k]);
                }
            }
        }
        for (int k = 0; k < count; k++) {
            promising[k] = shares[k] > 0 && !Double.isNaN(promising[k]) ? promising[k] : Double.NEGATIVE_INFINITY;
        }
        swarm.spend((10.0 + 0.2 * n * n) * count);
        if (!Double.isFinite(normalise(promising, count, promising))) {
            return false;
        }
        for (int k = 0; k < count; k++) {
            promising[k] = HEDGE * shares[k] + (1 - HEDGE) * promising[k];
        }
        return true;
    }

    /** Marks where each parent's children begin, and then fills the gaps, since a loop over them would be mispredicted. */
    private void systematic(double[] chances, int count, int size, double offset) {
        parents = parents.length <= size ? new int[size + 1] : parents;
        Arrays.fill(parents, 0, size + 1, 0);
        int last = count - 1;
        while (chances[last] == 0) {
            last--;
        }
        double reached = offset;
        for (int parent = 0; parent <= last; parent++) {
            parents[Math.min(size, (int) reached)] = parent;
            reached += chances[parent] * size;
        }
        for (int i = 1; i < size; i++) {
            parents[i] = Math.max(parents[i], parents[i - 1]);
        }
    }
}
