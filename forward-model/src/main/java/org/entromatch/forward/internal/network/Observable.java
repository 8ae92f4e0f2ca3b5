package org.entromatch.forward.internal.network;

import org.entromatch.forward.internal.expression.Expr;

/**
 * A measured quantity.
 *
 * @param signal the mean of the measurement given the state, or of its logarithm for a lognormal
 * @param sd the error's standard deviation on the same scale; zero for exact and Poisson measurements
 */
public record Observable(String name, Family family, Expr signal, Expr sd) {}
