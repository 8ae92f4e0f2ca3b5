package org.entromatch.inference.internal.likelihood.particle;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.entromatch.inference.internal.density.Matrices;

/** A linear Gaussian move: the state x becomes {@code F x + b}, plus noise of covariance Q. */
record LinearStep(DMatrixRMaj matrix, DMatrixRMaj offset, DMatrixRMaj noise) {
    /**
     * Under {@code dx = (f + J (x - about)) dt} plus noise of intensity X. A short step's series is squared up, which
     * stays stable where the drift is stiff.
     */
    static LinearStep ofFlow(
            DMatrixRMaj about, DMatrixRMaj drift, DMatrixRMaj jacobian, DMatrixRMaj intensity, double time) {
        int n = about.numRows;
        int doublings = Math.max(0, Math.min(40, Math.getExponent(NormOps_DDRM.inducedPInf(jacobian) * time) + 2));
        double h = Math.scalb(time, -doublings);
        DMatrixRMaj midway = CommonOps_DDRM.add(CommonOps_DDRM.identity(n), h / 2, jacobian, null);
        DMatrixRMaj average = midway.copy();
        CommonOps_DDRM.multAdd(h * h / 6, jacobian, jacobian, average);
        DMatrixRMaj matrix = CommonOps_DDRM.identity(n);
        CommonOps_DDRM.multAdd(h, jacobian, average, matrix);
        DMatrixRMaj constant = drift.copy();
        CommonOps_DDRM.multAdd(-1, jacobian, about, constant);
        DMatrixRMaj noise = Matrices.sandwich(midway, intensity);
        CommonOps_DDRM.scale(h, noise);
        var step = new LinearStep(matrix, CommonOps_DDRM.mult(h, average, constant, null), noise);
        for (int i = 0; i < doublings; i++) {
            step = step.twice();
        }
        return step;
    }

    LinearStep twice() {
        return new LinearStep(Matrices.product(matrix, matrix), mean(offset), covariance(noise));
    }

    DMatrixRMaj mean(DMatrixRMaj before) {
        DMatrixRMaj after = offset.copy();
        CommonOps_DDRM.multAdd(matrix, before, after);
        return after;
    }

    DMatrixRMaj covariance(DMatrixRMaj before) {
        return CommonOps_DDRM.add(Matrices.sandwich(matrix, before), noise, null);
    }
}
