package org.entromatch.inference.internal.likelihood;

/** A change to the predicted Gaussians of snapshots, which may depend on the parameters. One thread's. */
public interface Adjustment {
    /** Called first in every evaluation. */
    void begin(double[] parameters);

    /** Sets the adjusted prediction for a cohort's time. */
    void apply(int cohort, int time, GaussianPrediction raw, GaussianPrediction adjusted);

    /** Follows {@link #apply} at once, and turns the adjusted prediction's adjoint into the raw one's. */
    void reverse(int cohort, int time, GaussianPrediction adjoint);

    /** Called last: adds the gradient through the adjustment's own dependence on the parameters. */
    void addGradient(double[] gradient);
}
