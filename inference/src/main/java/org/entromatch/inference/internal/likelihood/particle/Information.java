package org.entromatch.inference.internal.likelihood.particle;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.misc.UnrolledInverseFromMinor_DDRM;
import org.entromatch.forward.internal.process.Stretch;
import org.entromatch.inference.internal.density.Matrices;

/** A Gaussian factor {@code exp(η·x - xᵀ Ω x / 2)}: about how likely the data still to come are from the state x. */
record Information(DMatrixRMaj omega, DMatrixRMaj eta) {
    static Information none(int n) {
        return new Information(new DMatrixRMaj(n, n), new DMatrixRMaj(n, 1));
    }

    /** Also of a measurement of {@code row · x} with this value and variance. */
    Information and(DMatrixRMaj row, double value, double variance) {
        var joint = new Information(omega.copy(), eta.copy());
        CommonOps_DDRM.multAddTransA(1 / variance, row, row, joint.omega);
        CommonOps_DDRM.addEquals(joint.eta, value / variance, CommonOps_DDRM.transpose(row, null));
        return joint;
    }

    /** Before noise with this covariance is added to the state. */
    Information beforeNoise(DMatrixRMaj covariance) {
        int n = eta.numRows;
        DMatrixRMaj damping = CommonOps_DDRM.identity(n);
        CommonOps_DDRM.multAdd(omega, covariance, damping);
        if (n > 1 && n <= UnrolledInverseFromMinor_DDRM.MAX) {
            UnrolledInverseFromMinor_DDRM.inv(damping.copy(), damping);
        } else if (!CommonOps_DDRM.invert(damping)) {
            damping.fill(Double.NaN);
        }
        return new Information(Matrices.product(damping, omega), Matrices.product(damping, eta));
    }

    /** Before the state becomes {@code F x + b}. */
    Information before(LinearStep step) {
        DMatrixRMaj half = CommonOps_DDRM.multTransA(step.matrix(), omega, null);
        return new Information(
                Matrices.product(half, step.matrix()),
                CommonOps_DDRM.multTransA(step.matrix(), slope(step.offset()), null));
    }

    /** The gradient of the logarithm. */
    DMatrixRMaj slope(DMatrixRMaj x) {
        DMatrixRMaj slope = eta.copy();
        CommonOps_DDRM.multAdd(-1, omega, x, slope);
        return slope;
    }

    Stretch.Lookahead lookahead() {
        return new Stretch.Lookahead(omega, eta);
    }

    boolean isFinite() {
        return !MatrixFeatures_DDRM.hasUncountable(omega) && !MatrixFeatures_DDRM.hasUncountable(eta);
    }
}
