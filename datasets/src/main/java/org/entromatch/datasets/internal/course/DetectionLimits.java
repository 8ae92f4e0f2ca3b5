package org.entromatch.datasets.internal.course;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.entromatch.forward.internal.observation.Censoring;

/** The limits beyond which an experiment's instrument records no value, as its censored values show them. */
public final class DetectionLimits {
    private final List<NavigableMap<Double, Censoring>> lower = new ArrayList<>();
    private final List<NavigableMap<Double, Censoring>> upper = new ArrayList<>();
    private final boolean any;

    public DetectionLimits(TimeCourses data) {
        any = data.isCensored();
        for (int i = 0; i < data.observables().size(); i++) {
            lower.add(new TreeMap<>());
            upper.add(new TreeMap<>());
            for (Experiment each : data.experiments()) {
                for (int row = 0; each.isCensored() && row < each.times().length; row++) {
                    Censoring kind = each.censoring(i, row);
                    if (kind.isLimit()) {
                        (kind.side() < 0 ? lower : upper).get(i).put(each.values()[i][row], kind);
                    }
                }
            }
        }
    }

    /**
     * Simulated values as they would have been recorded. A row has the nearest limit on either side of what was
     * recorded in it: its own, if it was censored.
     */
    public Experiment record(Experiment like, Experiment simulated) {
        if (!any) {
            return simulated;
        }
        double[][] values =
                Arrays.stream(simulated.values()).map(double[]::clone).toArray(double[][]::new);
        var kinds = new Censoring[values.length][like.times().length];
        for (int i = 0; i < values.length; i++) {
            Arrays.fill(kinds[i], Censoring.NONE);
            for (int row = 0; row < kinds[i].length; row++) {
                double recorded = like.values()[i][row];
                for (Map.Entry<Double, Censoring> limit : Arrays.asList(
                        lower.get(i).floorEntry(recorded), upper.get(i).ceilingEntry(recorded))) {
                    if (limit != null && limit.getValue().hides(simulated.values()[i][row], limit.getKey())) {
                        values[i][row] = limit.getKey();
                        kinds[i][row] = limit.getValue();
                    }
                }
            }
        }
        return simulated.withValues(values, List.of()).censored(kinds);
    }

    /** A value moved into the range in which every row records it, so that data and simulations can be compared. */
    public double clamp(int observable, double value) {
        double low = lower.get(observable).isEmpty()
                ? Double.NEGATIVE_INFINITY
                : lower.get(observable).lastKey();
        return Math.min(
                upper.get(observable).isEmpty()
                        ? Double.POSITIVE_INFINITY
                        : upper.get(observable).firstKey(),
                Math.max(low, value));
    }
}
