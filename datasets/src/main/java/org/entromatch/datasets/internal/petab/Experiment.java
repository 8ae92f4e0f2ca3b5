package org.entromatch.datasets.internal.petab;

import java.util.List;

/** One run of the model: its periods and its measurements, both in order of time. */
public record Experiment(String name, List<Period> periods, List<Measurement> measurements) {}
