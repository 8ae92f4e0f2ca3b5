package org.entromatch.forward.internal.ode;

import java.util.Arrays;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.entromatch.common.NumericalException;

/**
 * Finds the stationary state by following the equations over doubling intervals. Unlike a root search this keeps
 * conservation laws, ends in the state that the initial values lead to, and has its gradient from the solver's adjoint.
 */
public final class SteadyState {
    private static final int MAX_INTERVALS = 70;
    /** In units of the tolerance, since the solver's own error keeps the state from standing quite still. */
    private static final double AT_REST = 30;
    /** Relative to the fastest rate: slower ones are conservation laws, or cannot be told from them. */
    private static final double NEGLIGIBLE_RATE = 1e-13;

    private final OdeSystem system;
    private final OdeSolver solver;
    private final Jacobian jacobian;
    private final EigenDecomposition_F64<DMatrixRMaj> eigen;
    private final double[] before;
    private final double foldings;
    private int intervals;
    private double settlingTime;

    /** The system must not depend on the time that it is given. */
    public SteadyState(OdeSystem system, OdeSolver solver, double rtol) {
        this.system = system;
        this.solver = solver;
        jacobian = new Jacobian(system, system.meanCount());
        eigen = DecompositionFactory_DDRM.eig(system.meanCount(), false);
        before = new double[system.size()];
        foldings = 2 - Math.log(rtol);
    }

    /** Moves the state to rest, by {@link #intervals} calls of {@link OdeSolver#advance}. */
    public void reach(double[] y) {
        double fastest = new FastestRate(system).at(0, y);
        double end = fastest > 0 ? 1 / fastest : 1;
        double time = 0;
        int resting = 0;
        solver.reset(0, end);
        for (intervals = 1; intervals <= MAX_INTERVALS; intervals++) {
            System.arraycopy(y, 0, before, 0, y.length);
            solver.control().extendHorizon(4 * end);
            try {
                solver.advance(time, end, y);
            } catch (NumericalException problem) {
                throw none("on the way there, " + problem.getMessage());
            }
            time = end;
            end *= 2;
            resting = solver.distance(before, y) < AT_REST ? resting + 1 : 0;
            if (resting > 0) {
                // Rest may be only apparent while a slow mode has not yet had its time.
                settlingTime = time;
                DMatrixRMaj matrix = jacobian.at(0, y).copy();
                if ((time * slowestDecay(matrix, y) >= foldings && !drifts(matrix, y, time))
                        || resting > MAX_INTERVALS / 2) {
                    return;
                }
                solver.control().preferImplicit();
            }
        }
        throw none(solver.movedMost() + " or its variance never settles");
    }

    public int intervals() {
        return intervals;
    }

    /** A time after which the initial values were forgotten. */
    public double settlingTime() {
        return settlingTime;
    }

    /** Whether some state is far from the balance of its own gains and losses, however slowly it moves. */
    private boolean drifts(DMatrixRMaj matrix, double[] y, double time) {
        double[] slope = new double[y.length];
        system.derivative(0, y, slope);
        double[] balanced = y.clone();
        for (int i = 0; i < matrix.numRows; i++) {
            double turnover = 0;
            for (int j = 0; j < matrix.numCols; j++) {
                turnover += Math.abs(matrix.get(i, j) * y[j]);
            }
            // Anything less is the rounding of large gains and losses.
            if (Math.abs(slope[i]) > 1e-9 * turnover) {
                balanced[i] += slope[i] / Math.max(Math.abs(matrix.get(i, i)), 1e-9 / time);
            }
        }
        return solver.distance(y, balanced) >= AT_REST;
    }

    /**
     * A fixed point that does not attract is reached all the same if the states that could leave it stand exactly on
     * it.
     */
    private double slowestDecay(DMatrixRMaj matrix, double[] y) {
        double slowest = slowestDecay(matrix.copy());
        if (Double.isNaN(slowest)) {
            DMatrixRMaj moving = matrix.copy();
            Arrays.setAll(
                    moving.data, at -> before[at / matrix.numCols] != y[at / matrix.numCols] ? moving.data[at] : 0);
            slowest = slowestDecay(moving);
        }
        if (Double.isNaN(slowest)) {
            throw none("the initial values rest beside a fixed point that does not attract. Start further from it");
        }
        return slowest;
    }

    /** NaN if some mode does not decay. */
    private double slowestDecay(DMatrixRMaj matrix) {
        double scale = CommonOps_DDRM.elementMaxAbs(matrix);
        if (scale == 0) {
            return Double.POSITIVE_INFINITY;
        }
        if (!Double.isFinite(scale) || !eigen.decompose(matrix)) {
            throw none("its stability cannot be judged");
        }
        double slowest = Double.POSITIVE_INFINITY;
        for (int i = 0; i < eigen.getNumberOfEigenvalues(); i++) {
            Complex_F64 rate = eigen.getEigenvalue(i);
            if (rate.real < -NEGLIGIBLE_RATE * scale) {
                slowest = Math.min(slowest, -rate.real);
            } else if (rate.getMagnitude() > 1e-6 * scale) {
                return Double.NaN;
            }
        }
        return slowest;
    }

    private static NumericalException none(String why) {
        return new NumericalException("start steady: the model has no stable stationary state here: " + why);
    }
}
