package org.entromatch.forward.internal.ode;

/** The entries of a system's Jacobian that are not always zero. One thread's. */
public record SparseJacobian(Sparsity sparsity, Entries entries) {
    /** Computes the entries, in the order of their {@link Sparsity}. */
    public interface Entries {
        void at(double time, double[] y, double[] values);
    }
}
