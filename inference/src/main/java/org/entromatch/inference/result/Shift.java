package org.entromatch.inference.result;

/**
 * What the check of the approximation does to one parameter, in the units as written.
 *
 * @param before the median or the mode under the plain approximation, and {@code after} that under the better likelihood
 * @param shiftSd the distance between the two, in corrected standard deviations
 */
public record Shift(String parameter, double before, double sdBefore, double after, double sdAfter, double shiftSd) {}
