package org.entromatch.datasets.internal.petab;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The measurements of one observable in one experiment that share their observable parameters, in order of time.
 *
 * @param name the observable's id, with those parameters in brackets where the experiment has several sets of them
 */
public record Curve(String experiment, String name, List<Measurement> measurements) {
    public static List<Curve> of(Experiment experiment) {
        Map<String, Map<String, List<Measurement>>> grouped = experiment.measurements().stream()
                .collect(Collectors.groupingBy(
                        Measurement::observable,
                        LinkedHashMap::new,
                        Collectors.groupingBy(Measurement::parameters, LinkedHashMap::new, Collectors.toList())));
        List<Curve> curves = new ArrayList<>();
        grouped.forEach((id, variants) -> variants.forEach((parameters, rows) -> curves.add(
                new Curve(experiment.name(), variants.size() == 1 ? id : id + "[" + parameters + "]", rows))));
        return curves;
    }

    /** Each row may have a noise of its own, and between rows this one's stands in. */
    public Measurement nearest(double time) {
        return Collections.min(
                measurements, Comparator.comparingDouble(row -> row.time() == time ? 0 : Math.abs(row.time() - time)));
    }

    public boolean isLogarithmic() {
        return measurements.get(0).observation().logBase() > 0;
    }
}
