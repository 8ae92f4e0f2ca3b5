package org.entromatch.datasets.internal.petab;

import java.util.List;

/** One run of the model: its periods and its measurements, both in order of time. */
public record Experiment(String name, List<Period> periods, List<Measurement> measurements) {
    /** When it begins, after any pre-equilibration. */
    public double start() {
        return periods.stream()
                .mapToDouble(Period::time)
                .filter(Double::isFinite)
                .min()
                .orElseThrow();
    }
}
