package org.entromatch.inference.internal.run.findings;

import java.util.List;

/**
 * Observations and draws for other tools, such as ArviZ. Rows of the data, chains and draws are numbered from 1, as in
 * the run folder's {@code inputs/data.csv} and {@code draws.csv}.
 */
public record Samples(List<Observed> observed, List<Predicted> predictive, List<Pointwise> pointwise) {
    public static final Samples NONE = new Samples(List.of(), List.of(), List.of());

    /** A measurement, or for moment data a mean. */
    public record Observed(int row, String condition, String cell, double time, String observable, double value) {}

    /** That measurement again, simulated at a posterior draw. */
    public record Predicted(int chain, int draw, int row, String observable, double value) {}

    /** The log-likelihood of a row, or of the tracked cell that begins there. */
    public record Pointwise(int chain, int draw, int row, double loglik) {}
}
