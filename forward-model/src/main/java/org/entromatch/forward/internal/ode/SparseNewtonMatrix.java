package org.entromatch.forward.internal.ode;

import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.csc.decomposition.lu.LuUpLooking_DSCC;
import org.ejml.sparse.csc.misc.TriangularSolver_DSCC;

/** A sparse LU factorisation, {@code P A = L U}, where A is the Newton matrix in its order of elimination. */
final class SparseNewtonMatrix implements NewtonMatrix {
    private final SparseJacobian jacobian;
    private final int[] places;
    private final DMatrixSparseCSC matrix;
    private final LuUpLooking_DSCC factors = new LuUpLooking_DSCC(null);

    /** Where the Jacobian's entries and the diagonal lie among the matrix's values. */
    private final int[] ofEntries;

    private final int[] ofDiagonal;
    private final double[] entries;
    private final double[] work;
    private boolean transposed;

    SparseNewtonMatrix(SparseJacobian jacobian) {
        this.jacobian = jacobian;
        Sparsity sparsity = jacobian.sparsity();
        places = sparsity.places;
        entries = new double[sparsity.rows.length];
        work = new double[places.length];
        var pattern = new DMatrixSparseTriplet(places.length, places.length, entries.length + places.length);
        for (int place : places) {
            pattern.addItem(place, place, 1);
        }
        for (int entry = 0; entry < entries.length; entry++) {
            if (sparsity.rows[entry] != sparsity.columns[entry]) {
                pattern.addItem(places[sparsity.rows[entry]], places[sparsity.columns[entry]], 1);
            }
        }
        matrix = DConvertMatrixStruct.convert(pattern, new DMatrixSparseCSC(0, 0));
        ofEntries = new int[entries.length];
        Arrays.setAll(
                ofEntries, entry -> matrix.nz_index(places[sparsity.rows[entry]], places[sparsity.columns[entry]]));
        ofDiagonal = Arrays.stream(places)
                .map(place -> matrix.nz_index(place, place))
                .toArray();
    }

    @Override
    public void linearise(double time, double[] y) {
        jacobian.entries().at(time, y, entries);
    }

    @Override
    public boolean factor(double scale, boolean transpose) {
        transposed = transpose;
        Arrays.fill(matrix.nz_values, 0);
        for (int entry = 0; entry < entries.length; entry++) {
            matrix.nz_values[ofEntries[entry]] = -scale * entries[entry];
        }
        for (int at : ofDiagonal) {
            matrix.nz_values[at] += 1;
        }
        return factors.decompose(matrix);
    }

    @Override
    public void solve(double[] inOut) {
        int[] pivots = factors.getPinv();
        for (int i = 0; i < places.length; i++) {
            work[transposed ? places[i] : pivots[places[i]]] = inOut[i];
        }
        if (transposed) {
            solveTransposedUpper(factors.getU());
            TriangularSolver_DSCC.solveTranL(factors.getL(), work);
        } else {
            TriangularSolver_DSCC.solveL(factors.getL(), work);
            TriangularSolver_DSCC.solveU(factors.getU(), work);
        }
        for (int i = 0; i < places.length; i++) {
            inOut[i] = work[transposed ? pivots[places[i]] : places[i]];
        }
    }

    /** Each column ends with its diagonal entry. */
    private void solveTransposedUpper(DMatrixSparseCSC upper) {
        for (int column = 0; column < work.length; column++) {
            int last = upper.col_idx[column + 1] - 1;
            double rest = work[column];
            for (int at = upper.col_idx[column]; at < last; at++) {
                rest -= upper.nz_values[at] * work[upper.nz_rows[at]];
            }
            work[column] = rest / upper.nz_values[last];
        }
    }
}
