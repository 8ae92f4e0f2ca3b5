package org.entromatch.datasets.internal.petab;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.entromatch.common.internal.Spelling;

/** Reads what is done in each experiment that has measurements. A version 1 pair of conditions is an experiment too. */
final class Plans {
    /** The cell that gives a target's new value. Where it is empty, the model's own value returns. */
    record Cell(TsvRow row, String column) {
        boolean isEmpty() {
            return row.text(column).isEmpty();
        }
    }

    /** Changes by their target's id. A time of negative infinity means pre-equilibration. */
    record Step(double time, Map<String, Cell> changes) {}

    private static final String PREEQUILIBRATION = "preequilibrationConditionId";
    private static final String SIMULATION = "simulationConditionId";

    private final int version;
    private final Map<String, Map<String, Cell>> conditions = new HashMap<>();
    private final Map<String, List<TsvRow>> experiments = new HashMap<>();

    Plans(Manifest manifest) {
        version = manifest.version();
        if (version == 1) {
            manifest.rows(Manifest.Table.CONDITION, "conditionId").forEach(this::wideCondition);
            return;
        }
        for (TsvRow row : manifest.rows(Manifest.Table.CONDITION, "conditionId", "targetId", "targetValue")) {
            row.required("targetValue");
            put(
                    conditions.computeIfAbsent(row.required("conditionId"), id -> new LinkedHashMap<>()),
                    row.required("targetId"),
                    new Cell(row, "targetValue"));
        }
        for (TsvRow row : manifest.rows(Manifest.Table.EXPERIMENT, "experimentId", "time", "conditionId")) {
            experiments
                    .computeIfAbsent(row.required("experimentId"), id -> new ArrayList<>())
                    .add(row);
        }
    }

    private void wideCondition(TsvRow row) {
        Map<String, Cell> changes = new LinkedHashMap<>();
        row.cells().keySet().forEach(column -> changes.put(column, new Cell(row, column)));
        changes.keySet().removeAll(Set.of("conditionId", "conditionName"));
        if (conditions.put(row.required("conditionId"), changes) != null) {
            throw row.error("the condition '" + row.text("conditionId") + "' is listed twice.");
        }
    }

    private static void put(Map<String, Cell> changes, String target, Cell cell) {
        if (changes.put(target, cell) != null) {
            throw cell.row().error("'" + target + "' is set twice at one time.");
        }
    }

    /** The name of a measurement's experiment. */
    String nameOf(TsvRow measurement) {
        if (version == 2) {
            return measurement.text("experimentId");
        }
        String before = measurement.text(PREEQUILIBRATION);
        return measurement.required(SIMULATION) + (before.isEmpty() ? "" : " after " + before);
    }

    /** The steps of a measurement's experiment, in order. The last has a finite time. */
    List<Step> stepsOf(TsvRow measurement, Predicate<String> isParameter) {
        TreeMap<Double, Map<String, Cell>> byTime = new TreeMap<>();
        if (version == 1) {
            Map<String, Cell> before = new LinkedHashMap<>();
            if (!measurement.text(PREEQUILIBRATION).isEmpty()) {
                before.putAll(find(conditions, measurement, PREEQUILIBRATION));
                before.values().removeIf(Cell::isEmpty);
                byTime.put(Double.NEGATIVE_INFINITY, before);
            }
            Map<String, Cell> changes = new LinkedHashMap<>(find(conditions, measurement, SIMULATION));
            changes.entrySet()
                    .removeIf(change -> change.getValue().isEmpty()
                            && !(before.containsKey(change.getKey()) && isParameter.test(change.getKey())));
            byTime.put(0.0, changes);
        } else if (!nameOf(measurement).isEmpty()) {
            for (TsvRow row : find(experiments, measurement, "experimentId")) {
                if (row.number("time") == Double.POSITIVE_INFINITY) {
                    throw row.error("a period cannot begin at inf.");
                }
                Map<String, Cell> changes =
                        byTime.computeIfAbsent(row.number("time") + 0.0, time -> new LinkedHashMap<>());
                if (!row.text("conditionId").isEmpty()) {
                    find(conditions, row, "conditionId").forEach((target, cell) -> put(changes, target, cell));
                }
            }
        }
        if (byTime.higherKey(Double.NEGATIVE_INFINITY) == null) {
            byTime.put(0.0, Map.of());
        }
        return byTime.entrySet().stream()
                .map(step -> new Step(step.getKey(), step.getValue()))
                .toList();
    }

    /** What a cell refers to. */
    static <T> T find(Map<String, T> known, TsvRow row, String column) {
        String id = row.required(column);
        T found = known.get(id);
        if (found == null) {
            throw row.error(
                    "unknown " + column + " '" + id + "'." + Spelling.suggestion(id, new TreeSet<>(known.keySet())));
        }
        return found;
    }
}
