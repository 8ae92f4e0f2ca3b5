package org.entromatch.inference.internal.likelihood;

import java.util.List;

/** A likelihood that sees a population through the mean and covariance of its measurements alone. */
public interface PopulationMoments extends Likelihood {
    List<Cohort> cohorts();

    /** The predictions, by cohort and time. */
    GaussianPrediction[][] predictions(double[] parameters);
}
