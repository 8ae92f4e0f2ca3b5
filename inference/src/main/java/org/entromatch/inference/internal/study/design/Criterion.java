package org.entromatch.inference.internal.study.design;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.density.Matrices;

/**
 * The log determinant of the expected covariance of some quantities, averaged over what is known, as a function of the cells in each
 * option. It is convex in them.
 *
 * @param information of one cell, by point and option
 * @param slopes by point, those of the quantities by the position
 */
record Criterion(DMatrixRMaj precision, List<List<DMatrixRMaj>> information, List<DMatrixRMaj> slopes) {
    /** Less is rounding. */
    private static final double GAIN = 1e-12;

    private static final int MAX_DOUBLINGS = 30;

    Criterion of(List<DMatrixRMaj> others) {
        return new Criterion(precision, information, others);
    }

    private DMatrixRMaj covariance(int point, double[] cells) {
        DMatrixRMaj total = precision.copy();
        IntStream.range(0, cells.length)
                .filter(c -> cells[c] > 0)
                .forEach(c -> CommonOps_DDRM.addEquals(
                        total, cells[c], information.get(point).get(c)));
        if (!CommonOps_DDRM.invert(total)) {
            throw new NumericalException("the expected information cannot be inverted");
        }
        return total;
    }

    double at(double[] cells) {
        return IntStream.range(0, slopes.size())
                .mapToDouble(
                        k -> Arrays.stream(Matrices.eigenvalues(Matrices.sandwich(slopes.get(k), covariance(k, cells))))
                                .map(Math::log)
                                .sum())
                .average()
                .orElseThrow();
    }

    /** By option, how much one more cell there lowers the criterion, to first order. */
    double[] gains(double[] cells) {
        double[] gains = new double[cells.length];
        for (int k = 0; k < slopes.size(); k++) {
            DMatrixRMaj covariance = covariance(k, cells);
            DMatrixRMaj inner = Matrices.sandwich(slopes.get(k), covariance);
            CommonOps_DDRM.invert(inner);
            DMatrixRMaj weights = Matrices.sandwich(CommonOps_DDRM.multTransB(covariance, slopes.get(k), null), inner);
            for (int c = 0; c < gains.length; c++) {
                gains[c] += Vectors.dot(weights.data, information.get(k).get(c).data) / slopes.size();
            }
        }
        return gains;
    }

    static double[] even(int options, double total) {
        double[] cells = new double[options];
        Arrays.fill(cells, total / options);
        return cells;
    }

    /** Moves ever fewer whole cells to the option that gains most, until no single cell is better placed there. */
    double[] best(int total) {
        int options = information.get(0).size();
        double[] cells = IntStream.range(0, options)
                .mapToDouble(c -> (double) (total * (c + 1L) / options - total * (long) c / options))
                .toArray();
        for (int most = Integer.highestOneBit(total); most > 0; ) {
            most = exchange(cells, most) ? most : most / 2;
        }
        return cells;
    }

    private boolean exchange(double[] cells, int most) {
        double[] gains = gains(cells);
        double present = at(cells);
        List<Integer> order = IntStream.range(0, cells.length)
                .boxed()
                .sorted(Comparator.comparingDouble(c -> gains[c]))
                .toList();
        int to = order.get(order.size() - 1);
        for (int from : order.stream().filter(c -> cells[c] > 0 && c != to).toList()) {
            double[] trial = cells.clone();
            trial[from] -= Math.min(most, cells[from]);
            trial[to] += Math.min(most, cells[from]);
            if (at(trial) < present - GAIN) {
                System.arraycopy(trial, 0, cells, 0, cells.length);
                return true;
            }
        }
        return false;
    }

    /** How many cells an even spread needs to do as well as a plan; infinite if no number does. */
    double matchingEvenly(double[] cells) {
        double total = StatUtils.sum(cells);
        double wanted = at(cells);
        UnivariateFunction excess = doublings -> at(even(cells.length, total * Math.pow(2, doublings))) - wanted;
        return excess.value(0) <= GAIN
                ? total
                : excess.value(MAX_DOUBLINGS) > 0
                        ? Double.POSITIVE_INFINITY
                        : total * Math.pow(2, new BrentSolver(1e-6).solve(200, excess, 0, MAX_DOUBLINGS));
    }

    /** Of a single quantity. */
    double sd(double[] cells) {
        return IntStream.range(0, slopes.size())
                .mapToDouble(k -> Math.sqrt(
                        Matrices.sandwich(slopes.get(k), covariance(k, cells)).get(0)))
                .average()
                .orElseThrow();
    }
}
