package org.entromatch.forward.internal.ode;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;
import org.entromatch.common.internal.Packed;

/**
 * For a large system of moments. The covariance's block of the Jacobian is {@code C ↦ J C + C Jᵀ}, so its Newton
 * equation is the Lyapunov equation {@code A X + X Aᵀ = R} with {@code A = I/2 - scale J}, which costs n³ where a
 * dense solve costs n⁶. It is solved by the matrix sign iteration, whose inverses serve every right-hand side. The
 * coupling between mean and covariance is left to the outer iteration.
 */
final class LyapunovNewtonMatrix implements NewtonMatrix {
    private static final int MAX_ITERATIONS = 30;
    private static final double TOLERANCE = 1e-4;

    private final int n;
    private final DenseNewtonMatrix means;
    private final LinearSolverDense<DMatrixRMaj> inverter;
    private final List<DMatrixRMaj> inverses = new ArrayList<>();
    private final double[] balances = new double[MAX_ITERATIONS];
    private final DMatrixRMaj iterate;
    private final DMatrixRMaj product;
    private int iterations;
    private boolean transposed;

    LyapunovNewtonMatrix(OdeSystem system) {
        n = system.meanCount();
        means = new DenseNewtonMatrix(system, n);
        inverter = LinearSolverFactory_DDRM.lu(n);
        iterate = new DMatrixRMaj(n, n);
        product = new DMatrixRMaj(n, n);
    }

    @Override
    public void linearise(double time, double[] y) {
        means.linearise(time, y);
    }

    @Override
    public boolean factor(double scale, boolean transpose) {
        transposed = transpose;
        means.jacobian.shifted(0.5, scale, transpose, iterate);
        for (iterations = 0; iterations < MAX_ITERATIONS; iterations++) {
            if (distanceFromIdentity() < TOLERANCE) {
                return means.factor(scale, transpose);
            }
            if (inverses.size() == iterations) {
                inverses.add(new DMatrixRMaj(n, n));
            }
            DMatrixRMaj inverse = inverses.get(iterations);
            if (!inverter.setA(iterate)) {
                return false;
            }
            inverter.invert(inverse);
            double balance = Math.sqrt(NormOps_DDRM.fastNormF(inverse) / NormOps_DDRM.fastNormF(iterate));
            balances[iterations] = balance;
            CommonOps_DDRM.add(balance / 2, iterate, 0.5 / balance, inverse, iterate);
        }
        return false;
    }

    private double distanceFromIdentity() {
        double largest = 0;
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                largest = Math.max(largest, Math.abs(iterate.unsafe_get(i, j) - (i == j ? 1 : 0)));
            }
        }
        return largest;
    }

    @Override
    public void solve(double[] inOut) {
        means.solve(inOut);
        // A packed adjoint holds the sum of two mirrored entries.
        double offDiagonal = transposed ? 0.5 : 1;
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                iterate.unsafe_set(i, j, inOut[Packed.index(n, i, j)] * (i == j ? 1 : offDiagonal));
            }
        }
        for (int step = 0; step < iterations; step++) {
            CommonOps_DDRM.mult(inverses.get(step), iterate, product);
            CommonOps_DDRM.scale(balances[step] / 2, iterate);
            CommonOps_DDRM.multAddTransB(0.5 / balances[step], product, inverses.get(step), iterate);
        }
        for (int i = 0; i < n; i++) {
            for (int j = 0; j <= i; j++) {
                inOut[Packed.index(n, i, j)] = iterate.unsafe_get(i, j) / (i == j ? 2 : 2 * offDiagonal);
            }
        }
    }
}
