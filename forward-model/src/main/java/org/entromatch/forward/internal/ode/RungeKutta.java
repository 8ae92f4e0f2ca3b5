package org.entromatch.forward.internal.ode;

import static org.entromatch.forward.internal.ode.Tableau.LAST;

import java.util.Arrays;
import org.entromatch.forward.internal.compile.LinearCombination;
import org.jspecify.annotations.Nullable;

/** An explicit step by the {@link Tableau}. Its linear combinations are compiled for the system's size. */
sealed class RungeKutta implements Stepper permits FusedRungeKutta {
    private final OdeSystem system;
    final ErrorNorm norm;
    final double[][] stages;

    /** The stages' slopes; in the reverse pass, the stages' adjoints. */
    final double[][] k;

    private final double[] work;
    private final LinearCombination[] rows;
    private final LinearCombination error;

    private @Nullable Transposed transposed;

    /** The adjoint of each slope from those of the stages, and the sum of these. */
    private record Transposed(LinearCombination[] columns, LinearCombination total) {}

    RungeKutta(OdeSystem system, ErrorNorm norm) {
        this.system = system;
        this.norm = norm;
        int size = system.size();
        stages = new double[LAST + 1][size];
        k = new double[LAST + 1][size];
        work = new double[size];
        rows = new LinearCombination[LAST];
        Arrays.setAll(rows, row -> LinearCombination.withBase(Tableau.A[row + 1], size));
        error = LinearCombination.of(Tableau.ERROR, size);
    }

    @Override
    public int errorOrder() {
        return Tableau.ERROR_ORDER;
    }

    @Override
    public double attempt(double time, double h, double[] y, double[] slope) {
        System.arraycopy(slope, 0, k[0], 0, slope.length);
        for (int stage = 1; stage <= LAST; stage++) {
            rows[stage - 1].apply(stages[stage], y, h, k);
            system.derivative(time + Tableau.C[stage] * h, stages[stage], k[stage]);
        }
        norm.rescale(y, stages[LAST]);
        error.apply(work, y, h, k);
        return norm.of(work);
    }

    /** Whether the last step ended in this state. */
    boolean endedAt(double[] y) {
        return Arrays.equals(y, stages[LAST]);
    }

    /** The fastest rate that the last step met, from its two stages at the same time. */
    double stiffness() {
        Combine.two(work, 1, stages[LAST], -1, stages[LAST - 1]);
        double distance = norm.of(work);
        Combine.two(work, 1, k[LAST], -1, k[LAST - 1]);
        return distance > 0 ? norm.of(work) / distance : 0;
    }

    @Override
    public void accept(double[] y, double[] slope, AdjointTape tape) {
        System.arraycopy(stages[LAST], 0, y, 0, y.length);
        System.arraycopy(k[LAST], 0, slope, 0, y.length);
        for (int stage = 1; stage <= LAST && tape.isRecording(); stage++) {
            tape.push(stages[stage]);
        }
    }

    @Override
    public void reverse(
            double time, double h, double[] adjoint, double[] slopeAdjoint, boolean isLast, AdjointTape tape) {
        Transposed weights = transposed();
        double[] stage = stages[LAST];
        tape.pop(stage);
        if (isLast) {
            System.arraycopy(adjoint, 0, k[LAST], 0, adjoint.length);
        } else {
            system.pullback(time + h, stage, slopeAdjoint, work);
            Combine.two(k[LAST], 1, adjoint, 1, work);
        }
        for (int i = LAST - 1; i >= 1; i--) {
            tape.pop(stage);
            weights.columns[i].apply(work, adjoint, h, k);
            system.pullback(time + Tableau.C[i] * h, stage, work, k[i]);
        }
        weights.columns[0].apply(slopeAdjoint, adjoint, h, k);
        weights.total.apply(adjoint, adjoint, 1, k);
    }

    private Transposed transposed() {
        if (transposed == null) {
            LinearCombination[] columns = new LinearCombination[LAST];
            Arrays.setAll(columns, stage -> LinearCombination.of(Tableau.column(stage), work.length));
            double[] ones = new double[LAST + 1];
            Arrays.fill(ones, 1, ones.length, 1);
            transposed = new Transposed(columns, LinearCombination.of(ones, work.length));
        }
        return transposed;
    }
}
