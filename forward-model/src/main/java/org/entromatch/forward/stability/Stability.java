package org.entromatch.forward.stability;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.files.Csv;

/**
 * The fixed points that a search found in a model's drift.
 *
 * @param names the states, in the order of {@link FixedPoint#state}
 * @param points the stable ones first
 * @param conserved how many linear combinations of those states never change
 * @param continuum whether the points are not isolated, so that one stands for many
 */
public record Stability(List<String> names, List<FixedPoint> points, int conserved, boolean continuum) {

    public int stableCount() {
        return (int) points.stream().filter(FixedPoint::isStable).count();
    }

    public boolean isMultistable() {
        return stableCount() > 1;
    }

    public Regime regime() {
        if (isMultistable()) {
            return Regime.MULTISTABLE;
        }
        if (has(FixedPoint.Kind.STABLE_NODE)) {
            return Regime.STABLE;
        }
        if (has(FixedPoint.Kind.STABLE_FOCUS)) {
            return Regime.DAMPED;
        }
        if (has(FixedPoint.Kind.UNSTABLE_FOCUS)) {
            return Regime.OSCILLATING;
        }
        if (has(FixedPoint.Kind.MARGINAL)) {
            return Regime.MARGINAL;
        }
        return points.isEmpty() ? Regime.NONE : Regime.UNSTABLE;
    }

    /** One row for each fixed point. */
    public void writeCsv(Appendable out) {
        Csv csv = new Csv(out).row("point", "type", names, "growth_rate", "eigenvalues");
        for (int k = 0; k < points.size(); k++) {
            FixedPoint point = points.get(k);
            // In brackets, so that a spreadsheet does not take a leading minus for a formula.
            String eigenvalues =
                    point.eigenvalues().stream().map(Object::toString).collect(Collectors.joining(" ", "[", "]"));
            csv.row(
                    k + 1,
                    point.kind(),
                    Arrays.stream(point.state())
                            .mapToObj(value -> Numbers.rounded(value, 10))
                            .toList(),
                    Numbers.rounded(point.growthRate(), 10),
                    eigenvalues);
        }
    }

    private boolean has(FixedPoint.Kind kind) {
        return points.stream().anyMatch(point -> point.kind() == kind);
    }
}
