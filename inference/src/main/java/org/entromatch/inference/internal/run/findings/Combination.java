package org.entromatch.inference.internal.run.findings;

import java.util.List;

/**
 * Parameters that trade off, and what the data fix of them.
 *
 * @param expression in the model language, such as {@code a*r2}
 * @param tightening how many times narrower it is than the first of its parameters
 */
public record Combination(
        List<String> parameters, String expression, double q5, double q50, double q95, double tightening) {}
