package org.entromatch.forward.internal.stability;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/**
 * Solves {@code f(x) = 0} by steps {@code (I/h - J) dx = f}, with the conservation laws in place of the dependent
 * states' rows. A step h that starts short follows the flow to an attractor; a long one is Newton's method, which also
 * finds the points that repel.
 */
final class RootFinder {
    private static final int MAX_STEPS = 160;
    /** Over the fastest rate. Being finite, it keeps a singular Jacobian solvable. */
    private static final double LONGEST_STEP = 1e13;

    private final Drift.Field field;
    private final Conservation laws;
    private final double[] initial;
    private final double[] scale;
    private final boolean[] counts;
    private final boolean[] independent;
    private final double[] drift;
    private final DMatrixRMaj jacobian;
    private final DMatrixRMaj residual;
    private final DMatrixRMaj move;
    private final LinearSolverDense<DMatrixRMaj> solver;

    RootFinder(Drift.Field field, Conservation laws, double[] scale) {
        int n = scale.length;
        this.field = field;
        this.laws = laws;
        this.scale = scale;
        initial = field.initial();
        counts = field.counts();
        independent = new boolean[n];
        Arrays.stream(laws.independent()).forEach(i -> independent[i] = true);
        drift = new double[n];
        jacobian = new DMatrixRMaj(n, n);
        residual = new DMatrixRMaj(n, 1);
        move = new DMatrixRMaj(n, 1);
        solver = LinearSolverFactory_DDRM.lu(n);
    }

    Optional<double[]> from(double[] start, boolean followFlow) {
        double[] x = start.clone();
        double length = followFlow ? 0.1 : LONGEST_STEP;
        for (int step = 0; step < MAX_STEPS; step++) {
            if (!solve(x, length)) {
                return Optional.empty();
            }
            double change = 0;
            boolean settled = length == LONGEST_STEP;
            for (int i = 0; i < x.length; i++) {
                change = Math.max(change, Math.abs(move.get(i)) / (Math.abs(x[i]) + 0.1 * scale[i]));
                settled &= Math.abs(move.get(i)) <= 1e-9 * Math.abs(x[i]) + 1e-14 * scale[i];
            }
            double damping = Math.min(1, (followFlow ? 0.7 : 3) / change);
            for (int i = 0; i < x.length; i++) {
                double next = x[i] + damping * move.get(i);
                x[i] = counts[i] ? Math.max(next, 0.01 * x[i]) : next;
            }
            if (settled) {
                return Optional.of(withExactZeros(x));
            }
            if (followFlow) {
                length = change < 1e-6 ? 1000 * length : length * Math.max(0.3, Math.min(4, 0.4 / change));
                length = Math.max(0.1, Math.min(LONGEST_STEP, length));
            }
        }
        return Optional.empty();
    }

    private boolean solve(double[] x, double length) {
        if (!field.evaluate(x, drift, jacobian)) {
            return false;
        }
        double damping = Math.max(CommonOps_DDRM.elementMaxAbs(jacobian), 1e-100) / length;
        CommonOps_DDRM.changeSign(jacobian);
        for (int i = 0; i < x.length; i++) {
            if (independent[i]) {
                jacobian.add(i, i, damping);
                residual.set(i, drift[i]);
            } else {
                Arrays.fill(jacobian.data, i * x.length, (i + 1) * x.length, 0);
                jacobian.set(i, i, 1);
                for (int k = 0; k < laws.independent().length; k++) {
                    jacobian.set(i, laws.independent()[k], -laws.link()[k][i]);
                }
                residual.set(i, laws.total(i, initial) - laws.total(i, x));
            }
        }
        if (!solver.setA(jacobian)) {
            return false;
        }
        solver.solve(residual, move);
        return Double.isFinite(CommonOps_DDRM.elementSum(move));
    }

    private double[] withExactZeros(double[] x) {
        double[] zeroed = IntStream.range(0, x.length)
                .mapToDouble(i -> Math.abs(x[i]) < 1e-12 * scale[i] ? 0 : x[i])
                .toArray();
        return field.evaluate(zeroed, drift, jacobian) ? zeroed : x;
    }
}
