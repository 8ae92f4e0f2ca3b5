package org.entromatch.forward.internal.stability;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * Linear conservation laws. When the independent states move by {@code dz}, state i moves by {@code Σ_k link[k][i] dz_k}.
 *
 * @param independent the states that the others follow
 */
record Conservation(int[] independent, double[][] link) {
    private static final double ROUNDING = 1e-11;

    /** From vectors that span all movement, by Gauss-Jordan elimination. */
    static Conservation of(List<double[]> directions, int size) {
        List<Integer> pivots = new ArrayList<>();
        List<double[]> rows = new ArrayList<>();
        for (double[] direction : directions) {
            double[] row = direction.clone();
            // Judged entry by entry, so that a slow state is not lost beside a fast one.
            double[] magnitude = Arrays.stream(row).map(Math::abs).toArray();
            for (int k = 0; k < rows.size(); k++) {
                double share = row[pivots.get(k)];
                for (int i = 0; i < size; i++) {
                    row[i] -= share * rows.get(k)[i];
                    magnitude[i] += Math.abs(share * rows.get(k)[i]);
                }
            }
            Arrays.setAll(row, i -> Math.abs(row[i]) <= ROUNDING * magnitude[i] ? 0 : row[i]);
            int pivot = IntStream.range(0, size)
                    .reduce((a, b) -> Math.abs(row[b]) > Math.abs(row[a]) ? b : a)
                    .orElse(-1);
            if (pivot >= 0 && row[pivot] != 0) {
                double lead = row[pivot];
                Arrays.setAll(row, i -> row[i] / lead);
                rows.forEach(earlier -> eliminate(earlier, row, earlier[pivot]));
                rows.add(row);
                pivots.add(pivot);
            }
        }
        return new Conservation(pivots.stream().mapToInt(Integer::intValue).toArray(), rows.toArray(double[][]::new));
    }

    private static void eliminate(double[] row, double[] by, double share) {
        for (int i = 0; i < row.length; i++) {
            double rest = row[i] - share * by[i];
            row[i] = Math.abs(rest) <= ROUNDING * Math.abs(row[i]) ? 0 : rest;
        }
    }

    /** The conserved total that fixes a dependent state. */
    double total(int dependent, double[] state) {
        double total = state[dependent];
        for (int k = 0; k < independent.length; k++) {
            total -= link[k][dependent] * state[independent[k]];
        }
        return total;
    }

    /** The Jacobian of the independent states' drift, with the others following. */
    DMatrixRMaj reduced(DMatrixRMaj jacobian) {
        DMatrixRMaj reduced = new DMatrixRMaj(independent.length, independent.length);
        for (int a = 0; a < independent.length; a++) {
            for (int b = 0; b < independent.length; b++) {
                for (int i = 0; i < jacobian.numCols; i++) {
                    reduced.add(a, b, jacobian.get(independent[a], i) * link[b][i]);
                }
            }
        }
        return reduced;
    }
}
