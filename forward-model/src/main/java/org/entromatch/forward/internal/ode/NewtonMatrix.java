package org.entromatch.forward.internal.ode;

/** Solves with {@code I - scale J}, or with something near enough to it for an iteration to converge. */
sealed interface NewtonMatrix permits DenseNewtonMatrix, SparseNewtonMatrix, LyapunovNewtonMatrix {
    /** Up to here the whole Jacobian is affordable, and it also has the coupling between mean and covariance. */
    int LARGEST_DENSE = 65;

    static NewtonMatrix of(OdeSystem system) {
        SparseJacobian sparse = system.size() > LARGEST_DENSE ? system.sparseJacobian() : null;
        if (sparse != null && sparse.sparsity().pays()) {
            return new SparseNewtonMatrix(sparse);
        }
        boolean dense = system.size() == system.meanCount() || system.size() <= LARGEST_DENSE;
        return dense ? new DenseNewtonMatrix(system, system.size()) : new LyapunovNewtonMatrix(system);
    }

    /** Takes the Jacobian at this point. */
    void linearise(double time, double[] y);

    /** Prepares to solve with the matrix or its transpose. False if it cannot be done at this scale. */
    boolean factor(double scale, boolean transposed);

    void solve(double[] inOut);
}
