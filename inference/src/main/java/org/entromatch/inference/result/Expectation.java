package org.entromatch.inference.result;

/**
 * What an experiment is expected to tell of a parameter, or of a {@code let} of parameters.
 *
 * @param sdBefore under the priors, or the posterior of an earlier fit
 * @param sd after the experiment
 */
public record Expectation(String parameter, double value, double sdBefore, double sd) {}
