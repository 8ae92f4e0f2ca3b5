package org.entromatch.network.internal;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.Spelling;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.jspecify.annotations.Nullable;

/**
 * What was done to the cells, as far as it is known.
 *
 * @param perturbed when each series was under an unknown perturbation of its own, if ever
 * @param knockouts the genes that are absent, by the label of a condition or a cell
 */
public record Perturbations(@Nullable Window perturbed, Map<String, Set<String>> knockouts) {
    public static final Perturbations PLAIN = new Perturbations(null, Map.of());

    /** A stretch of time. */
    public record Window(double from, double to) {
        public Window {
            if (!(from < to)) {
                throw new InputException("`perturbed()` must end after it starts, and " + Numbers.exact(to)
                        + " is not after " + Numbers.exact(from));
            }
        }
    }

    boolean isPerturbedAt(double time) {
        return perturbed != null && time >= perturbed.from && time < perturbed.to;
    }

    boolean lacks(Experiment series, String gene) {
        return Stream.of(series.condition(), series.cell())
                .anyMatch(label -> knockouts.getOrDefault(label, Set.of()).contains(gene));
    }

    /** The series' distinct times, and those among them at which the perturbation starts or ends. */
    double[] times(Experiment series) {
        double[] measured = series.times();
        DoubleStream switches =
                perturbed == null ? DoubleStream.empty() : DoubleStream.of(perturbed.from, perturbed.to);
        return DoubleStream.concat(
                        Arrays.stream(measured),
                        switches.filter(time -> time > measured[0] && time < measured[measured.length - 1]))
                .map(time -> time + 0.0)
                .sorted()
                .distinct()
                .toArray();
    }

    /** Refuses knock-outs of genes or series that the data lack. */
    void check(TimeCourses data) {
        Set<String> labels = data.experiments().stream()
                .flatMap(series -> Stream.of(series.condition(), series.cell()))
                .filter(label -> !label.isEmpty())
                .collect(Collectors.toCollection(LinkedHashSet::new));
        knockouts.forEach((label, genes) -> {
            if (!labels.contains(label)) {
                String known = labels.stream().limit(12).collect(Collectors.joining(", "));
                throw new InputException("`knockout()`: the data have no condition or cell '" + label + "'. They have "
                        + (labels.isEmpty() ? "none with a label" : known) + (labels.size() > 12 ? " and more." : "."));
            }
            for (String gene : genes) {
                if (!data.observables().contains(gene)) {
                    throw new InputException("`knockout()`: the data have no gene '" + gene + "'."
                            + Spelling.suggestion(gene, data.observables()));
                }
            }
        });
    }
}
