package org.entromatch.inference.result;

/**
 * One variable at one time, with the sources of its spread kept apart. The three variances add up to the whole.
 *
 * @param kind {@link #STATE} or {@link #OBSERVABLE}
 * @param mean over cells and draws
 * @param meanQ5 with {@code meanQ95}, the 90 % interval of the mean over cells
 * @param sdParameters the spread of that mean between posterior draws, which more data would shrink
 * @param sdCells the spread between cells at given parameters
 * @param sdError the measurement error; zero for a state
 * @param q5 with {@code q95}, the 90 % interval of one new cell, all sources together
 */
public record Forecast(
        String condition,
        String kind,
        String variable,
        double time,
        double mean,
        double meanQ5,
        double meanQ95,
        double sdParameters,
        double sdCells,
        double sdError,
        double q5,
        double q95) {
    public static final String STATE = "state";
    public static final String OBSERVABLE = "observable";
}
