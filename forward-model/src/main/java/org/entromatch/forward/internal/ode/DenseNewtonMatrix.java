package org.entromatch.forward.internal.ode;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.lu.LUDecompositionAlt_DDRM;

/** An LU factorisation for the first few equations, or for all. */
final class DenseNewtonMatrix implements NewtonMatrix {
    final Jacobian jacobian;
    private final DMatrixRMaj shifted;
    private final LUDecompositionAlt_DDRM factors = new LUDecompositionAlt_DDRM();

    DenseNewtonMatrix(OdeSystem system, int size) {
        jacobian = new Jacobian(system, size);
        shifted = new DMatrixRMaj(size, size);
    }

    @Override
    public void linearise(double time, double[] y) {
        jacobian.at(time, y);
    }

    @Override
    public boolean factor(double scale, boolean transposed) {
        jacobian.shifted(1, scale, transposed, shifted);
        return factors.decompose(shifted);
    }

    @Override
    public void solve(double[] inOut) {
        factors._solveVectorInternal(inOut);
    }
}
