package org.entromatch.forward.internal.master;

import java.util.Arrays;
import org.entromatch.common.internal.Vectors;
import org.jspecify.annotations.Nullable;

/** Solves {@code (σ D - A) x = b} within the generator's band, where D is one for the states that take time to pass. One thread's. */
final class Resolvent {
    private static final double MAX_ENTRIES = 3e7;

    private final Generator generator;
    private final Projection projection;
    private final BandLu factors;
    private final double[] sums;
    private double[] band = {};
    /** By edge. */
    private int[] places = {};
    /** What the rates that do not change in time give, if there are others. */
    private @Nullable Timeless timeless;

    private int version = -1;
    private double shift;
    private boolean leaks;

    private record Timeless(int version, double[] band, double[] sums) {}

    Resolvent(Generator generator) {
        this.generator = generator;
        projection = generator.projection;
        factors = BandLu.of(projection.size(), projection.below, projection.above);
        sums = new double[projection.size()];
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
        }
        if (timeless != null && timeless.version == generator.timelessVersion()) {
            System.arraycopy(timeless.band, 0, band, 0, band.length);
            System.arraycopy(timeless.sums, 0, sums, 0, sums.length);
        } else {
            Arrays.fill(band, 0);
            Arrays.fill(sums, 0);
            addEdges(false);
            // A wide band takes far longer to factor than to fill.
            timeless = factors instanceof NarrowBandLu && !projection.equation.autonomous
                    ? new Timeless(generator.timelessVersion(), band.clone(), sums.clone())
                    : null;
        }
        addEdges(true);
        if (leaks) {
            Vectors.addScaled(sums, 1, generator.exits);
        } else {
            Arrays.fill(sums, 0);
        }
        Vectors.addScaled(sums, shift, projection.dwells);
    }

    private void addEdges(boolean timed) {
        int[] sources = projection.sources;
        double[] weights = generator.weights;
        for (Projection.Edges edges : projection.edges) {
            if (edges.timed() == timed) {
                for (int edge = edges.first(), end = edges.end(); edge < end; edge++) {
                    band[places[edge]] += weights[edge];
                    sums[sources[edge]] -= weights[edge];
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
        double[] result = new double[x.length];
        double[] dwells = projection.dwells;
        for (int k = 0; k < x.length; k++) {
            result[k] = shift * dwells[k] * x[k];
        }
        return result;
    }
}
