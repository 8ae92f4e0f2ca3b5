package org.entromatch.inference.result;

import org.entromatch.common.Contender;

/**
 * Simulation-based calibration (Talts et al., 2018): with truths drawn from the prior, a right posterior gives the
 * truth a uniform rank among its draws. Kolmogorov-Smirnov tests look at the ranks, which shows bias, and at their
 * distance from the middle, which shows a wrong width.
 *
 * @param pValue the smaller of the two, doubled
 * @param passes at a false-alarm rate of 1 % for all of a method's parameters together
 */
public record Uniformity(Contender contender, String parameter, int ranked, double pValue, boolean passes) {}
