package org.entromatch.forward.internal.dynamics;

import java.util.Arrays;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.Slots;

/** Follows a {@link Timetable} on one thread's slots: when the next switch comes, and what it changes. */
public final class Clock {
    private static final double[] NONE = {};
    private static final int MAX_WINDOWS = 1_000_000;

    private final Timetable timetable;
    private final Slots slots;
    private final BoundFunction switches;
    private final BoundFunction guards;
    private final BoundFunction guardBounds;
    private final BoundFunction triggers;
    private final boolean hasCurvedGuard;
    private final double[] switchValues;
    private final double[] guardValues;
    private final double[] guardWeights;
    private final double[] bounds;
    private final double[] signs;
    private final double[] window = new double[2];
    private final double[] triggerValues;

    /** By event: the level above which its trigger makes it due. */
    private final double[] seen;

    public Clock(Timetable timetable, Slots slots) {
        this.timetable = timetable;
        this.slots = slots;
        switches = timetable.switches.bind(slots);
        guards = timetable.guardValues.bind(slots);
        guardBounds = timetable.guardBounds.bind(slots);
        triggers = timetable.triggers.bind(slots);
        hasCurvedGuard = timetable.guards.stream().anyMatch(guard -> !guard.isLinear());
        switchValues = new double[switches.outputCount()];
        guardValues = new double[guards.outputCount()];
        guardWeights = new double[guardValues.length];
        bounds = new double[guardValues.length];
        signs = new double[timetable.guards.size()];
        triggerValues = new double[triggers.outputCount()];
        seen = new double[triggerValues.length];
    }

    /** Times closer than this are the same time: they differ by rounding. */
    public static double resolution(double time) {
        return 1e-13 * Math.max(1, Math.abs(time));
    }

    /** The switches' values at exactly this time, in an array that the next call overwrites. */
    public double[] switchesAt(double time) {
        switches.apply(time, NONE, switchValues);
        return switchValues;
    }

    /** The values that hold from this time on. */
    public double[] switchesAfter(double time) {
        return switchesAt(time + resolution(time));
    }

    public int firstSwitch() {
        return timetable.firstSwitch;
    }

    /** Readies the events at the initial time, whose switches must be set. */
    public void arm() {
        triggers.apply(0, NONE, triggerValues);
        for (int i = 0; i < seen.length; i++) {
            seen[i] = timetable.events.get(i).firesAtStart() ? 0 : level(i);
        }
    }

    /** Readies only the events whose triggers do not hold now. */
    void armTheIdle() {
        triggers.apply(0, NONE, triggerValues);
        for (int i = 0; i < seen.length; i++) {
            seen[i] = level(i);
        }
    }

    /** The first event whose trigger has turned true and which has not yet been returned, or -1. */
    public int takeDueEvent() {
        int due = dueEvent();
        for (int i = 0; i < seen.length; i++) {
            seen[i] = i == due ? level(i) : Math.min(seen[i], level(i));
        }
        return due;
    }

    /** Gives this cause to each event that is due and has none yet. */
    void blameDueEvents(int cause, int[] eventCauses) {
        triggers.apply(0, NONE, triggerValues);
        for (int i = 0; i < seen.length; i++) {
            if (eventCauses[i] < 0 && level(i) > seen[i]) {
                eventCauses[i] = cause;
            }
        }
    }

    private double level(int event) {
        return timetable.events.get(event).recurs() ? triggerValues[event] : triggerValues[event] != 0 ? 1 : 0;
    }

    private int dueEvent() {
        triggers.apply(0, NONE, triggerValues);
        for (int i = 0; i < seen.length; i++) {
            if (level(i) > seen[i]) {
                return i;
            }
        }
        return -1;
    }

    /** The first time after now, and not after the limit, at which a switch may change; else infinity. */
    public double nextSwitch(double now, double limit) {
        int count = signs.length;
        if (count == 0) {
            return Double.POSITIVE_INFINITY;
        }
        double after = now + resolution(now);
        double next = Double.POSITIVE_INFINITY;
        // Extrapolating from zero keeps a root such as that of t - 0.3 exact.
        guards.apply(0, NONE, guardValues);
        for (int i = 0; i < count; i++) {
            double root = -guardValues[i] / guardValues[count + i];
            if (timetable.guards.get(i).isLinear() && root >= after && root < next) {
                next = root;
            }
        }
        // The next search begins here, so no root falls between the two.
        double latest = limit + resolution(limit);
        if (hasCurvedGuard) {
            next = Math.min(next, firstCurvedRoot(after, Math.min(next, latest)));
        }
        if (next > latest) {
            return Double.POSITIVE_INFINITY;
        }
        return next > limit - resolution(limit) / 2 ? limit : next;
    }

    /** Marches over windows in which interval arithmetic proves that no guard changes sign. */
    private double firstCurvedRoot(double from, double to) {
        guards.apply(from, NONE, guardValues);
        for (int i = 0; i < signs.length; i++) {
            signs[i] = Math.signum(guardValues[i]);
        }
        double start = from;
        double width = to - from;
        for (int windows = 0; start < to; windows++) {
            if (windows > MAX_WINDOWS) {
                throw new NumericalException(
                        "a condition on time cannot be resolved near t = " + Numbers.rounded(start, 6));
            }
            window[0] = start;
            window[1] = Math.min(to, start + width);
            if (signsHold()) {
                start = window[1];
                width *= 2;
            } else if (width < resolution(start) / 4) {
                return window[1];
            } else {
                width /= 4;
            }
        }
        return Double.POSITIVE_INFINITY;
    }

    private boolean signsHold() {
        guardBounds.apply(0, window, bounds);
        for (int i = 0; i < signs.length; i++) {
            boolean holds = Double.isNaN(signs[i])
                    || ((signs[i] < 0 || bounds[2 * i] >= 0) && (signs[i] > 0 || bounds[2 * i + 1] <= 0));
            if (!holds && !timetable.guards.get(i).isLinear()) {
                return false;
            }
        }
        return true;
    }

    /** For each switch, the guard that has a root at this time, or -1. To be called before any is flipped. */
    void findCauses(double time, int[] causes) {
        Arrays.fill(causes, -1);
        guards.apply(time, NONE, guardValues);
        for (int i = 0; i < signs.length; i++) {
            if (Math.abs(guardValues[i]) < 100 * resolution(time) * Math.abs(guardValues[signs.length + i])) {
                causes[timetable.guards.get(i).owner()] = i;
            }
        }
    }

    /** Hands the adjoint of a switching time to the slots, by {@code dτ = -dg / (∂g/∂t)}. */
    void pullBackRoot(int guard, double time, double timeAdjoint) {
        guards.apply(time, NONE, guardValues);
        guardWeights[guard] = -timeAdjoint / guardValues[signs.length + guard];
        guards.pullback(time, NONE, guardWeights, NONE);
        guardWeights[guard] = 0;
    }

    /** Sets every switch to the value that holds from this time on. */
    public void settle(double time) {
        slots.set(firstSwitch(), switchesAfter(time));
    }
}
