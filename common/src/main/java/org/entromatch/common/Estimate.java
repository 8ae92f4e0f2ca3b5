package org.entromatch.common;

/**
 * What a fit says of one parameter, in the units as written. All but {@code best} are NaN when nothing was sampled.
 *
 * @param best the optimiser's point
 * @param q5 the posterior's 5 % quantile; likewise {@code q50} and {@code q95}
 * @param rhat rank-normalised split R-hat, below 1.01 when the chains agree
 * @param essBulk the effective sample size for the centre; {@code essTail} is that for {@code q5} and {@code q95}
 * @param mcse the Monte Carlo standard error of the mean
 */
public record Estimate(
        String parameter,
        double best,
        double mean,
        double sd,
        double q5,
        double q50,
        double q95,
        double rhat,
        double essBulk,
        double essTail,
        double mcse) {}
