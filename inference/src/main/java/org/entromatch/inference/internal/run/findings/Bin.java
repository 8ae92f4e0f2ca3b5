package org.entromatch.inference.internal.run.findings;

/** One bar of a snapshot's histogram: the shares of measured and of simulated cells from {@code low} to {@code high}. */
public record Bin(
        String condition, String observable, double time, double low, double high, double observed, double simulated) {}
