package org.entromatch.datasets.internal.petab;

import java.util.List;
import java.util.Map;
import org.entromatch.forward.internal.expression.Expr;

/**
 * A stretch of an experiment.
 *
 * @param time when it begins; negative infinity for a pre-equilibration
 * @param inputs the network's inputs, in terms of the estimated parameters
 * @param assignments what happens to the states as it begins, by their index, under the inputs of the period before
 */
public record Period(double time, List<Expr> inputs, Map<Integer, Expr> assignments) {}
