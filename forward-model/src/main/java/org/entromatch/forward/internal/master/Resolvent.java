package org.entromatch.forward.internal.master;

import java.util.Arrays;

/**
 * Solves {@code (σ D - A) x = b} within the generator's band, where D is one for the states that take time to pass.
 *
 * <p>Each pivot is taken from its column's sum (Grassmann, Taksar and Heyman 1985), so nothing is subtracted and small
 * probabilities keep their relative accuracy. EJML's sparse LU offers no such pivots. One thread's.
 */
final class Resolvent {
    private static final double MAX_ENTRIES = 3e7;
    private static final int PANEL = 4;

    private final Generator generator;
    private final Projection projection;
    private final int size;
    private final int below;
    private final int above;
    private final int height;

    /** Column by column, the rates from its state to those in the band. */
    private double[] band = {};

    private final double[] inversePivots;
    private final double[] lost;
    private final double[][] panel;
    private int version = -1;
    private double shift;
    private boolean leaks;

    Resolvent(Generator generator) {
        this.generator = generator;
        projection = generator.projection;
        size = projection.size();
        below = projection.below;
        above = projection.above;
        height = below + above + 1;
        inversePivots = new double[size];
        lost = new double[size];
        panel = new double[PANEL][below];
    }

    boolean fits() {
        return (double) size * height <= MAX_ENTRIES;
    }

    /** In nanoseconds, about. */
    double workOfFactors() {
        return size * (8 + 0.3 * below * above + 2.0 * above + height) + generator.weights.length;
    }

    double workOfSolve() {
        return size * (6 + 0.5 * height);
    }

    /** Column k's entry for row r lies at this place plus r. */
    private int origin(int column) {
        return column * (height - 1) + above;
    }

    /** For the generator as it is now. What would leak is either lost, or stays where it is. */
    Resolvent at(double newShift, boolean newLeaks) {
        if (version != generator.version() || shift != newShift || leaks != newLeaks) {
            version = generator.version();
            shift = newShift;
            leaks = newLeaks;
            assemble();
            int k = 0;
            for (; Math.min(below, above) >= 2 * PANEL && k + PANEL < size; k += PANEL) {
                eliminatePanel(k);
            }
            for (; k < size; k++) {
                eliminate(k, Math.min(size - 1, k + above));
            }
        }
        return this;
    }

    private void assemble() {
        if (!fits()) {
            throw projection.lattice.tooLarge();
        }
        if (band.length == 0) {
            band = new double[size * height];
        } else {
            Arrays.fill(band, 0);
        }
        int[] sources = projection.sources;
        int[] targets = projection.targets;
        double[] weights = generator.weights;
        System.arraycopy(generator.exits, 0, lost, 0, size);
        for (int edge = 0; edge < sources.length; edge++) {
            band[origin(sources[edge]) + targets[edge]] += weights[edge];
            lost[sources[edge]] -= weights[edge];
        }
        for (int k = 0; k < size; k++) {
            lost[k] = (leaks ? lost[k] : 0) + shift * projection.dwells[k];
        }
    }

    /** Four pivots at once, so that a wide band's entries are read and written a quarter as often. */
    private void eliminatePanel(int k) {
        int rows = Math.min(below, size - k - PANEL);
        for (int j = 0; j < PANEL; j++) {
            eliminate(k + j, k + PANEL - 1);
            int own = Math.min(rows, below + j + 1 - PANEL);
            System.arraycopy(band, origin(k + j) + k + PANEL, panel[j], 0, own);
            Arrays.fill(panel[j], own, rows, 0);
        }
        double[] shares = new double[PANEL];
        for (int column = k + PANEL; column <= Math.min(size - 1, k + PANEL - 1 + above); column++) {
            int to = origin(column) + k;
            for (int j = 0; j < PANEL; j++) {
                shares[j] = column - k - j > above ? 0 : band[to + j] * inversePivots[k + j];
                lost[column] += shares[j] * lost[k + j];
                for (int i = j + 1; i < PANEL && shares[j] != 0; i++) {
                    band[to + i] += shares[j] * band[origin(k + j) + k + i];
                }
            }
            addPanel(to + PANEL, rows, shares[0], shares[1], shares[2], shares[3]);
        }
    }

    private void addPanel(int to, int rows, double a, double b, double c, double d) {
        double[] entries = band;
        double[] first = panel[0];
        double[] second = panel[1];
        double[] third = panel[2];
        double[] fourth = panel[3];
        for (int i = 0; i < rows; i++) {
            entries[to + i] += (a * first[i] + b * second[i]) + (c * third[i] + d * fourth[i]);
        }
    }

    /** From the columns up to a last one. */
    private void eliminate(int k, int last) {
        double[] entries = band;
        int rows = Math.min(below, size - 1 - k);
        int from = origin(k) + k + 1;
        double pivot = lost[k];
        for (int i = 0; i < rows; i++) {
            pivot += entries[from + i];
        }
        double inverse = 1 / pivot;
        inversePivots[k] = inverse;
        for (int column = k + 1; column <= last; column++) {
            int to = origin(column) + k + 1;
            double share = entries[to - 1] * inverse;
            if (share != 0) {
                lost[column] += share * lost[k];
                for (int i = 0; i < rows; i++) {
                    entries[to + i] += share * entries[from + i];
                }
            }
        }
    }

    /** In place. */
    double[] solve(double[] x) {
        double[] entries = band;
        for (int k = 0; k < size; k++) {
            double passed = x[k] * inversePivots[k];
            int origin = origin(k);
            for (int row = k + 1, end = Math.min(size, k + below + 1); row < end; row++) {
                x[row] += passed * entries[origin + row];
            }
        }
        for (int k = size - 1; k >= 0; k--) {
            double own = x[k] * inversePivots[k];
            x[k] = own;
            int origin = origin(k);
            for (int row = Math.max(0, k - above); row < k; row++) {
                x[row] += own * entries[origin + row];
            }
        }
        Generator.flush(x);
        return x;
    }

    /** In place. */
    double[] solveTransposed(double[] x) {
        double[] entries = band;
        for (int k = 0; k < size; k++) {
            double total = x[k];
            for (int row = Math.max(0, k - above), origin = origin(k); row < k; row++) {
                total += x[row] * entries[origin + row];
            }
            x[k] = total * inversePivots[k];
        }
        for (int k = size - 1; k >= 0; k--) {
            double passed = 0;
            for (int row = k + 1, end = Math.min(size, k + below + 1), origin = origin(k); row < end; row++) {
                passed += x[row] * entries[origin + row];
            }
            x[k] += passed * inversePivots[k];
        }
        Generator.flush(x);
        return x;
    }

    /** {@code σ D x}, in a new array. */
    double[] shifted(double[] x) {
        double[] result = new double[size];
        double[] dwells = projection.dwells;
        for (int k = 0; k < size; k++) {
            result[k] = shift * dwells[k] * x[k];
        }
        return result;
    }
}
