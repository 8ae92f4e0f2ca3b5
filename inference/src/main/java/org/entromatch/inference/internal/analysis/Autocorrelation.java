package org.entromatch.inference.internal.analysis;

/** The correlation of innovations {@code lag} measurements apart, and its 90 % interval in simulated data. */
public record Autocorrelation(String observable, int lag, double value, double q5, double q95) {}
