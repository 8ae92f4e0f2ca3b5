package org.entromatch.forward.internal.ode;

import org.entromatch.forward.internal.compile.BoundFunction;
import org.jspecify.annotations.Nullable;

/** Differential equations for some means, perhaps followed by their {@link Packed} covariance. */
public interface OdeSystem {
    int size();

    int meanCount();

    /** How many independent copies are interleaved, element by element. The counts above are those of all together. */
    default int lanes() {
        return 1;
    }

    /** The function that gives {@link #derivative}, if one does it all. */
    default @Nullable BoundFunction straightLine() {
        return null;
    }

    /** Null if the system does not know where its Jacobian has entries. */
    default @Nullable SparseJacobian sparseJacobian() {
        return null;
    }

    /** The name of a state, for messages. */
    String name(int mean);

    void derivative(double time, double[] y, double[] slope);

    /** Sets the product to {@code weightsᵀ ∂slope/∂y}, and adds the like to the adjoint of the system's parameters. */
    void pullback(double time, double[] y, double[] weights, double[] product);

    /** A pullback that leaves the parameters' adjoint alone. */
    void transposeTimes(double time, double[] y, double[] weights, double[] product);
}
