package org.entromatch.inference.internal.run;

/**
 * One peak of the posterior.
 *
 * @param starts how many starts ended on it
 * @param share its share of the mass, by Laplace's approximation
 * @param values the parameters, in the units as written
 */
public record Mode(double logPosterior, int starts, double share, double[] values) {}
