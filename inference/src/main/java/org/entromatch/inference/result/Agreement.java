package org.entromatch.inference.result;

import org.entromatch.common.Method;

/**
 * How near a method's Gaussians are to stochastic simulation, over the states and times at which the paths vary. The
 * numbers are NaN if its equations could not be solved.
 *
 * @param meanError the root mean square of (approximate mean - simulated mean) / simulated sd
 * @param sdRatio the average of approximate sd / simulated sd
 * @param ks the Kolmogorov-Smirnov distance between the paths' last squared Mahalanobis distances and χ²
 */
public record Agreement(Method method, double meanError, double sdRatio, double ks) {}
