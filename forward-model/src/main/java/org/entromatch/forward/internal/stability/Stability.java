package org.entromatch.forward.internal.stability;

import java.util.List;
import org.entromatch.forward.internal.network.Network;

/**
 * The fixed points that a search found in a network's drift.
 *
 * @param names the states that are not hidden, in the order of {@link FixedPoint#state}
 * @param points the stable ones first
 * @param conserved how many linear combinations of those states never change
 * @param continuum whether the points are not isolated, so that one stands for many
 */
public record Stability(List<String> names, List<FixedPoint> points, int conserved, boolean continuum) {
    /** At the network's own parameter values (see {@link Network#withValues}), default inputs and initial time. */
    public static Stability of(Network network) {
        return at(network, network.startTime());
    }

    /** With time held at a given value. */
    public static Stability at(Network network, double time) {
        return new Drift(network).search(network, time);
    }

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

    private boolean has(FixedPoint.Kind kind) {
        return points.stream().anyMatch(point -> point.kind() == kind);
    }
}
