package org.entromatch.inference.internal.likelihood;

/** A change to the predicted Gaussians of snapshots, which may depend on the parameters. One thread's. */
public interface Adjustment {
    /** Called first in every evaluation. */
    void begin(double[] parameters);

    /** Sets the adjusted prediction for a cohort's time. */
    void apply(int cohort, int time, Prediction raw, Prediction adjusted);

    /** Follows {@link #apply} at once: turns the adjusted prediction's adjoint into the raw one's, and adds to the gradient. */
    void reverse(int cohort, int time, Prediction raw, Prediction adjoint, double[] gradient);
}
