package org.entromatch.inference.internal.likelihood.marginal;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.Matrices;

/**
 * A mode of one cell's effects.
 *
 * @param gaussian about the mode, with the curvature there
 * @param height the logarithm of {@code p(y | z) N(z; 0, I)} there
 */
record CellMode(Gaussian gaussian, double height) {
    static CellMode ofPrior(double[] effects) {
        return new CellMode(Gaussian.standard(effects.length).movedTo(effects), Double.NEGATIVE_INFINITY);
    }

    double logMass() {
        return height + gaussian.logVolume();
    }

    /** What the cell's data say near this mode. */
    Anchor anchor() {
        var precision = new DMatrixRMaj(gaussian.covariance());
        return new Anchor(this, Matrices.mapEigenvalues(precision, variance -> Math.max(0, 1 / variance - 1)));
    }

    /** A mode with the curvature of the log-likelihood alone, which holds whatever the population is. */
    record Anchor(CellMode mode, DMatrixRMaj information) {
        /** Where the mode would lie if that log-likelihood were a parabola. The carry leads from other parameters to the anchor's. */
        Gaussian predict(CellValues.Carry back) {
            int q = information.numRows;
            DMatrixRMaj slope = DMatrixRMaj.wrap(q, 1, mode.gaussian.mean());
            CommonOps_DDRM.multAdd(information, CommonOps_DDRM.subtract(slope, back.offset(), null), slope);
            DMatrixRMaj covariance = CommonOps_DDRM.identity(q);
            CommonOps_DDRM.multAddTransA(back.matrix(), Matrices.product(information, back.matrix()), covariance);
            if (!CommonOps_DDRM.invertSPD(covariance, covariance)) {
                return mode.gaussian;
            }
            return Gaussian.of(
                    Matrices.product(covariance, CommonOps_DDRM.multTransA(back.matrix(), slope, null)).data,
                    covariance);
        }
    }
}
