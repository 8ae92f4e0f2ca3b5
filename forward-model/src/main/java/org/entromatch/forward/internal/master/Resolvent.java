package org.entromatch.forward.internal.master;

import java.util.Arrays;

/** Solves {@code (σ D - A) x = b} within the generator's band, where D is one for the states that take time to pass. One thread's. */
final class Resolvent {
    private static final double MAX_ENTRIES = 3e7;

    private final Generator generator;
    private final Projection projection;
    private final BandLu factors;
    private final double[] sums;
    private final double[] timelessSums;
    private double[] band = {};
    /** By edge. */
    private int[] places = {};
    /** The places of the edges whose rates change in time, and what the other edges put there. */
    private int[] timedPlaces = {};

    private double[] underTimed = {};
    private int timelessVersion = -1;

    private int version = -1;
    private double shift;
    private boolean leaks;

    Resolvent(Generator generator) {
        this.generator = generator;
        projection = generator.projection;
        factors = BandLu.of(projection.size(), projection.below, projection.above);
        sums = new double[projection.size()];
        timelessSums = new double[sums.length];
    }

    boolean fits() {
        return factors.entries() <= MAX_ENTRIES;
    }

    /** In nanoseconds, about. */
    double workOfFactors() {
        return factors.workOfFactors() + 0.5 * generator.weights.length;
    }

    double workOfSolve() {
        return factors.workOfSolve();
    }

    /** For the generator as it is now. What would leak is either lost, or stays where it is. */
    Resolvent at(double newShift, boolean newLeaks) {
        if (version != generator.version() || shift != newShift || leaks != newLeaks) {
            version = generator.version();
            shift = newShift;
            leaks = newLeaks;
            assemble();
            factors.factor(band, sums);
        }
        return this;
    }

    private void assemble() {
        if (!fits()) {
            throw projection.lattice.tooLarge();
        }
        if (band.length == 0) {
            band = new double[(int) factors.entries()];
            places = new int[projection.sources.length];
            Arrays.setAll(places, edge -> factors.place(projection.sources[edge], projection.targets[edge]));
            timedPlaces = projection.edges.stream()
                    .filter(Projection.Edges::timed)
                    .flatMapToInt(edges -> Arrays.stream(places, edges.first(), edges.end()))
                    .toArray();
            underTimed = new double[timedPlaces.length];
        }
        if (timelessVersion != generator.timelessVersion() || factors.overwritesBand()) {
            timelessVersion = generator.timelessVersion();
            Arrays.fill(band, 0);
            Arrays.fill(timelessSums, 0);
            addEdges(false, timelessSums);
            Arrays.setAll(underTimed, k -> band[timedPlaces[k]]);
        }
        for (int k = 0; k < timedPlaces.length; k++) {
            band[timedPlaces[k]] = underTimed[k];
        }
        System.arraycopy(timelessSums, 0, sums, 0, sums.length);
        addEdges(true, sums);
        double[] exits = generator.exits;
        double[] dwells = projection.dwells;
        double lost = leaks ? 1 : 0;
        for (int k = 0; k < sums.length; k++) {
            sums[k] = lost * (sums[k] + exits[k]) + shift * dwells[k];
        }
    }

    private void addEdges(boolean timed, double[] totals) {
        int[] sources = projection.sources;
        double[] weights = generator.weights;
        for (Projection.Edges edges : projection.edges) {
            if (edges.timed() == timed) {
                for (int edge = edges.first(), end = edges.end(); edge < end; edge++) {
                    band[places[edge]] += weights[edge];
                    totals[sources[edge]] -= weights[edge];
                }
            }
        }
    }

    /** In place. */
    double[] solve(double[] x) {
        factors.solve(x);
        Generator.flush(x);
        return x;
    }

    /** In place. */
    double[] solveTransposed(double[] x) {
        factors.solveTransposed(x);
        Generator.flush(x);
        return x;
    }

    /** {@code σ D x}, in a new array. */
    double[] shifted(double[] x) {
        return shifted(x, new double[x.length]);
    }

    double[] shifted(double[] x, double[] result) {
        double[] dwells = projection.dwells;
        for (int k = 0; k < x.length; k++) {
            result[k] = shift * dwells[k] * x[k];
        }
        return result;
    }

    /** {@code σ D (x - y)}. */
    void shiftedDifference(double[] x, double[] y, double[] result) {
        double[] dwells = projection.dwells;
        for (int k = 0; k < x.length; k++) {
            result[k] = shift * dwells[k] * (x[k] - y[k]);
        }
    }
}
