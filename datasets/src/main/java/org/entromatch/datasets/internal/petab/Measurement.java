package org.entromatch.datasets.internal.petab;

import java.util.List;

/**
 * A row of the measurement table.
 *
 * @param index its position among all rows
 * @param observable its id
 * @param parameters its observable parameters, as written
 * @param time infinite for a measurement in the steady state
 * @param numbers the values of the observation's {@link Observation#numbers}
 */
public record Measurement(
        int index,
        String place,
        String observable,
        String parameters,
        double time,
        double value,
        Observation observation,
        List<Double> numbers) {}
