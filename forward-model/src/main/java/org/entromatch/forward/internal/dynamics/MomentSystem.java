package org.entromatch.forward.internal.dynamics;

import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.ode.OdeSystem;
import org.entromatch.forward.internal.ode.SparseJacobian;
import org.jspecify.annotations.Nullable;

/** The moment equations on one thread's slots. */
sealed class MomentSystem implements OdeSystem permits SparseMomentSystem {
    private final MomentEquations equations;
    private final BoundFunction function;
    private final Slots slots;
    private final int lanes;
    private double heldTime = Double.NaN;

    MomentSystem(MomentEquations equations, Slots slots, int lanes) {
        this.lanes = lanes;
        this.equations = equations;
        this.slots = slots;
        function = equations.function.bind(slots, lanes);
    }

    /** Makes the equations see this time whatever the solver's is; NaN lets time run again. */
    final void holdTime(double time) {
        heldTime = time;
    }

    private double seen(double time) {
        return Double.isNaN(heldTime) ? time : heldTime;
    }

    @Override
    public final int size() {
        return equations.size * lanes;
    }

    @Override
    public final int meanCount() {
        return equations.names.size() * lanes;
    }

    @Override
    public final int lanes() {
        return lanes;
    }

    @Override
    public final String name(int mean) {
        return equations.names.get(mean / lanes);
    }

    @Override
    public final @Nullable BoundFunction straightLine() {
        return equations.unrolled ? function : null;
    }

    @Override
    public final @Nullable SparseJacobian sparseJacobian() {
        if (size() != equations.names.size()) {
            return null;
        }
        MomentEquations.Slopes slopes = equations.slopes();
        BoundFunction entries = slopes.function().bind(slots);
        return new SparseJacobian(slopes.sparsity(), (time, y, values) -> entries.apply(seen(time), y, values));
    }

    @Override
    public void derivative(double time, double[] y, double[] slope) {
        function.apply(seen(time), y, slope);
    }

    @Override
    public final void pullback(double time, double[] y, double[] weights, double[] product) {
        reverse(time, y, weights, product, true);
    }

    @Override
    public final void transposeTimes(double time, double[] y, double[] weights, double[] product) {
        reverse(time, y, weights, product, false);
    }

    void reverse(double time, double[] y, double[] weights, double[] product, boolean toSlots) {
        if (toSlots) {
            function.pullback(seen(time), y, weights, product);
        } else {
            function.transposeTimes(seen(time), y, weights, product);
        }
    }
}
