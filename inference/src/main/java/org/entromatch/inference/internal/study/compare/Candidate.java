package org.entromatch.inference.internal.study.compare;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.entromatch.common.Design;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.problem.ProblemDefinition;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.observation.Observable;

/** A model to compare, with the data as they were read for it. */
public record Candidate(String name, ProblemDefinition problem) {
    TimeCourses data() {
        return problem.data();
    }

    /**
     * Checks what can be checked before any data are read.
     *
     * @throws InputException if the models do not have the same observables
     */
    public static void requireSameObservables(Map<String, Model> byName) {
        Map<Set<String>, String> seen = new LinkedHashMap<>();
        byName.forEach((name, model) -> seen.putIfAbsent(
                model.network().observables().stream()
                        .map(Observable::name)
                        .collect(Collectors.toCollection(TreeSet::new)),
                name));
        if (seen.size() > 1) {
            throw new InputException("models can be compared only if they explain the same observables, but "
                    + seen.entrySet().stream()
                            .map(entry -> entry.getValue() + " observes " + String.join(", ", entry.getKey()))
                            .collect(Collectors.joining(" and ")));
        }
    }

    void requireSameData(Candidate other) {
        if (data().isItemised() || other.data().isItemised()) {
            if (!counted(rows()).equals(counted(other.rows()))) {
                throw new InputException(
                        "problems can be compared only on the same measurements, but the times and values of " + name
                                + " and " + other.name + " differ.");
            }
            return;
        }
        boolean sameCells = data().design() != Design.TRACKED
                || data().experiments().size() == other.data().experiments().size();
        boolean same = data().design() == other.data().design()
                && sameCells
                && Set.copyOf(data().observables())
                        .equals(Set.copyOf(other.data().observables()))
                && data().observables().stream()
                        .allMatch(observable -> Arrays.equals(sorted(observable), other.sorted(observable)));
        if (!same) {
            throw new InputException("models can be compared only on the same data, but the file reads as " + reading()
                    + " and as " + other.reading() + ". Remove the values that one of them leaves out, or give"
                    + " `likelihood()`.");
        }
    }

    /** Whether the units come in the same order. Inputs that only one model has can regroup snapshots. */
    boolean isAlignedWith(Candidate other) {
        return data().isItemised()
                ? rows().equals(other.rows())
                : data().observables().stream()
                        .allMatch(observable -> Arrays.equals(
                                values(observable).toArray(),
                                other.values(observable).toArray()));
    }

    /** How many numbers were measured. A row of moments stands for all the cells behind it. */
    double measurements() {
        double total = 0;
        for (Experiment experiment : data().experiments()) {
            for (double[] values : experiment.values()) {
                for (int row = 0; row < values.length; row++) {
                    double cells = experiment.spreads().isEmpty()
                            ? 1
                            : experiment.spreads().get(row).count();
                    total += Double.isNaN(values[row]) ? 0 : cells;
                }
            }
        }
        return total;
    }

    /**
     * The time and value of each item, in the order of their list. Names are left out, since they belong to the model.
     */
    private List<List<Double>> rows() {
        Map<Integer, List<Double>> rows = new TreeMap<>();
        for (Experiment each : data().experiments()) {
            for (int row = 0; row < each.items().size(); row++) {
                Experiment.Item item = each.items().get(row);
                rows.put(item.index(), List.of(each.times()[row], each.values()[item.observable()][row]));
            }
        }
        return List.copyOf(rows.values());
    }

    private static Map<List<Double>, Long> counted(List<List<Double>> rows) {
        return rows.stream().collect(Collectors.groupingBy(row -> row, Collectors.counting()));
    }

    private String reading() {
        return Numbers.exact(measurements()) + " " + data().design() + " values in "
                + data().experiments().size() + " series for " + name;
    }

    private double[] sorted(String observable) {
        return values(observable).filter(value -> !Double.isNaN(value)).sorted().toArray();
    }

    private DoubleStream values(String observable) {
        int index = data().observables().indexOf(observable);
        return data().experiments().stream()
                .flatMapToDouble(experiment -> Arrays.stream(experiment.values()[index]));
    }
}
