package org.entromatch.network.internal;

/**
 * One gene's part of the best network, with a value for everything.
 *
 * @param lag of the gene's own protein, in median steps
 */
record Equation(TargetGene target, Regression.Weights weights, double lag) {}
