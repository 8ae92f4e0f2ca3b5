package org.entromatch.inference.internal.search;

/**
 * Where a local search ended.
 *
 * @param value negative infinity if not even the start could be evaluated
 * @param converged false if it ran out of evaluations or was given up as hopeless
 */
public record Climb(double[] position, double value, long evaluations, boolean converged) {}
