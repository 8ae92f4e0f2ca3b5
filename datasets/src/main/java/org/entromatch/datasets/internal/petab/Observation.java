package org.entromatch.datasets.internal.petab;

import java.util.List;
import org.entromatch.forward.internal.expression.Expr;

/**
 * An observable with its placeholders filled, except for numbers, which stay symbols so that rows can share it.
 *
 * @param scale the standard deviation, or Laplace's scale, of the transformed value
 * @param logBase the base of the logarithm under which the noise adds, or 0 for none
 */
public record Observation(Expr value, Expr scale, double logBase, boolean laplace, List<Expr> numbers) {}
