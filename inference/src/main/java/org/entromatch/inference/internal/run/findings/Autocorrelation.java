package org.entromatch.inference.internal.run.findings;

/** The correlation of innovations {@code lag} measurements apart, and its 90 % interval in simulated data. */
public record Autocorrelation(String observable, int lag, double value, double q5, double q95) {}
