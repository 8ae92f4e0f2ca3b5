package org.entromatch.forward.internal.master;

import java.util.Arrays;

/** Of any width. Its band holds, column by column, the rates from one state to those within reach. */
final class WideBandLu implements BandLu {
    private static final int PANEL = 8;

    private final int size;
    private final int below;
    private final int above;
    private final int height;
    private final double[] inversePivots;
    private final double[][] panel;
    private final double[] part;
    private double[] band = {};
    private double[] lost = {};

    WideBandLu(int size, int below, int above) {
        this.size = size;
        this.below = below;
        this.above = above;
        height = below + above + 1;
        inversePivots = new double[size];
        panel = new double[PANEL][below];
        part = new double[below];
    }

    @Override
    public double entries() {
        return (double) size * height;
    }

    @Override
    public int place(int source, int target) {
        return origin(source) + target;
    }

    @Override
    public double workOfFactors() {
        return size * (8 + 0.3 * below * above + 2.0 * above + height);
    }

    @Override
    public double workOfSolve() {
        return size * (6 + 0.5 * height);
    }

    @Override
    public boolean overwritesBand() {
        return true;
    }

    /** Column k's entry for row r lies at this place plus r. */
    private int origin(int column) {
        return column * (height - 1) + above;
    }

    @Override
    public void factor(double[] entries, double[] sums) {
        band = entries;
        lost = sums;
        int k = 0;
        for (; Math.min(below, above) > PANEL && k + PANEL < size; k += PANEL) {
            eliminatePanel(k);
        }
        for (; k < size; k++) {
            eliminate(k, Math.min(size - 1, k + above));
        }
    }

    /** Several pivots at once, so that a wide band's entries are read and written less often. */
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
            addPanel(to + PANEL, rows, shares);
        }
    }

    /** The JIT vectorises a loop only if all its arrays take the same index, so a column's part is copied out and back. */
    private void addPanel(int to, int rows, double[] shares) {
        System.arraycopy(band, to, part, 0, rows);
        for (int j = 0; j < PANEL; j += 4) {
            addFour(
                    rows,
                    shares[j],
                    panel[j],
                    shares[j + 1],
                    panel[j + 1],
                    shares[j + 2],
                    panel[j + 2],
                    shares[j + 3],
                    panel[j + 3]);
        }
        System.arraycopy(part, 0, band, to, rows);
    }

    private void addFour(
            int rows,
            double a,
            double[] first,
            double b,
            double[] second,
            double c,
            double[] third,
            double d,
            double[] fourth) {
        double[] entries = part;
        for (int i = 0; i < rows; i++) {
            entries[i] += (a * first[i] + b * second[i]) + (c * third[i] + d * fourth[i]);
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

    @Override
    public void solve(double[] x) {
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
    }

    @Override
    public void solveTransposed(double[] x) {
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
    }
}
