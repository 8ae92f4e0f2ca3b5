package org.entromatch.forward.internal.dynamics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.Slots;

/**
 * Fires the events of a network that {@linkplain Network#watchesState watches its state}. It remembers no path: once
 * all have fired, the triggers are a function of the state. One thread's.
 */
public final class EventQueue {
    private static final int LONGEST_CASCADE = 10_000;

    private final Triggers triggers;
    private final BoundFunction values;
    private final BoundFunction comparisons;
    private final BoundFunction gaps;
    private final double[] now;
    private final double[] watched;
    private final double[] compared;
    private long looks;

    /**
     * An event that is due.
     *
     * @param state a copy of that in which it became so
     * @param note what the subject noted then
     */
    public record Due(int event, double[] state, int note) {}

    /** Whose state the events change. */
    public interface Subject {
        /** Hears that an event has become due. */
        default int note() {
            return 0;
        }

        /** Changes the state in place. */
        void fire(Due due);
    }

    EventQueue(Triggers triggers, Slots slots) {
        this.triggers = triggers;
        values = triggers.values().bind(slots);
        comparisons = triggers.comparisons().bind(slots);
        gaps = triggers.gaps().bind(slots);
        now = new double[values.outputCount()];
        watched = new double[comparisons.outputCount()];
        compared = new double[watched.length];
    }

    /** When a comparison changes if the state stands still; or the limit, if none has by then. */
    public double nextCrossing(double time, double limit, double[] state) {
        if (!triggers.timed()) {
            return limit;
        }
        watch(time, state);
        double before = time;
        double after = limit;
        while (crossed(after, state) >= 0 && after - before > Clock.resolution(after)) {
            double middle = (before + after) / 2;
            if (crossed(middle, state) >= 0) {
                after = middle;
            } else {
                before = middle;
            }
        }
        return after;
    }

    /** How often the triggers have been looked at, which measures a path's cost. */
    public long looks() {
        return looks;
    }

    /** The events whose triggers hold. */
    public BitSet holding(double time, double[] state) {
        looks++;
        values.apply(time, state, now);
        var holding = new BitSet();
        for (int event = 0; event < triggers.events().size(); event++) {
            holding.set(event, now[event] != 0);
        }
        return holding;
    }

    /** Those that count as having held before the initial time. */
    public BitSet heldBeforeStart() {
        var held = new BitSet();
        IntStream.range(0, triggers.events().size())
                .filter(event -> !triggers.events().get(event).firesAtStart())
                .forEach(held::set);
        return held;
    }

    /** Fires the events whose triggers have turned true, and those that they set off. Returns what holds then. */
    public BitSet run(BitSet before, double time, double[] state, Subject subject) {
        List<Due> queue = new ArrayList<>();
        BitSet held = before;
        for (int fired = 0; fired < LONGEST_CASCADE; fired++) {
            BitSet holding = holding(time, state);
            queue.removeIf(due -> !holding.get(due.event())
                    && !triggers.events().get(due.event()).precedence().persistent());
            for (int event = holding.nextSetBit(0); event >= 0; event = holding.nextSetBit(event + 1)) {
                if (!held.get(event)) {
                    queue.add(new Due(event, state.clone(), subject.note()));
                }
            }
            held = holding;
            if (queue.isEmpty()) {
                return held;
            }
            int first = 0;
            for (int i = 1; i < queue.size(); i++) {
                first = priority(queue.get(i)) > priority(queue.get(first)) ? i : first;
            }
            subject.fire(queue.remove(first));
        }
        throw new NumericalException("events set each other off without end at t = " + Numbers.rounded(time, 6));
    }

    private double priority(Due due) {
        return now[triggers.events().size() + due.event()];
    }

    /** Notes the comparisons, for {@link #crossed}. */
    public void watch(double time, double[] state) {
        comparisons.apply(time, state, watched);
    }

    /** The first comparison that has changed since {@link #watch}, or -1. */
    public int crossed(double time, double[] state) {
        comparisons.apply(time, state, compared);
        return Arrays.mismatch(watched, compared);
    }

    /** Hands the adjoint of a crossing's time to the state and the slots, by {@code dτ = -dg / (∂g/∂t + f·∇g)}. */
    void pullBackCrossing(
            int comparison, double time, double[] state, double[] slope, double timeAdjoint, double[] adjoint) {
        double[] weights = new double[gaps.outputCount()];
        double[] byState = new double[state.length];
        gaps.apply(time, state, weights);
        double byTime = weights[watched.length + comparison];
        Arrays.fill(weights, 0);
        weights[comparison] = 1;
        gaps.transposeTimes(time, state, weights, byState);
        double speed = byTime + Vectors.dot(byState, slope);
        if (timeAdjoint != 0 && speed != 0) {
            weights[comparison] = -timeAdjoint / speed;
            gaps.pullback(time, state, weights, byState);
            Vectors.addScaled(adjoint, 1, byState);
        }
    }
}
