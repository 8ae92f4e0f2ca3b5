package org.entromatch.inference.internal.run;

/**
 * Where one start of the search ended.
 *
 * @param logPosterior the log density in unconstrained space
 * @param parameters in the units as written
 */
public record Start(double logPosterior, long evaluations, boolean converged, double[] parameters) {}
