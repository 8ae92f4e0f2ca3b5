package org.entromatch.forward.internal.ode;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The Jacobian of a system's first few equations by their own variables, row by row from the reverse mode. */
public final class Jacobian {
    private final OdeSystem system;
    private final DMatrixRMaj matrix;
    private final double[] unit;
    private final double[] row;

    public Jacobian(OdeSystem system, int size) {
        this.system = system;
        matrix = new DMatrixRMaj(size, size);
        unit = new double[system.size()];
        row = new double[system.size()];
    }

    /** The result is overwritten by the next call. */
    public DMatrixRMaj at(double time, double[] y) {
        for (int i = 0; i < matrix.numRows; i++) {
            unit[i] = 1;
            system.transposeTimes(time, y, unit, row);
            unit[i] = 0;
            System.arraycopy(row, 0, matrix.data, i * matrix.numCols, matrix.numCols);
        }
        return matrix;
    }

    /** Sets the result to {@code diagonal I - scale J}, or its transpose, for the last point. */
    void shifted(double diagonal, double scale, boolean transposed, DMatrixRMaj result) {
        CommonOps_DDRM.scale(-scale, matrix, result);
        for (int i = 0; i < matrix.numRows; i++) {
            result.add(i, i, diagonal);
        }
        if (transposed) {
            CommonOps_DDRM.transpose(result);
        }
    }
}
