package org.entromatch.inference.internal.run.findings;

/** A tracked cell's measurement less its prediction from the earlier ones, in standard deviations, at the best point. */
public record Innovation(String condition, String cell, String observable, double time, double value) {}
