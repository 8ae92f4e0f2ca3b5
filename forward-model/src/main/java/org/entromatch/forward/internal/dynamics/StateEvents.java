package org.entromatch.forward.internal.dynamics;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.network.Event;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.ode.AdjointTape;
import org.entromatch.forward.internal.ode.Lookout;

/**
 * The part of a {@link Trajectory} that follows a network which {@linkplain Network#watchesState watches its state}.
 * With a covariance, it watches the mean. One thread's.
 */
final class StateEvents implements EventQueue.Subject {
    // On the trajectory's tape, after its own kinds of entry.
    static final int BECAME_DUE = 7;
    static final int FIRED = 8;

    final EventQueue queue;
    final Lookout lookout;

    private final List<Event> written;
    private final List<BoundFunction> events;
    private final AdjointTape tape;
    private final double[] state;
    private final boolean hasCovariance;

    /** In reverse: the adjoints of the states in which events became due, by their place on the tape. */
    private final Map<Integer, double[]> owed = new HashMap<>();

    private BitSet held = new BitSet();
    private double time;

    StateEvents(Dynamics dynamics, EventQueue queue, List<BoundFunction> events, AdjointTape tape, double[] state) {
        this.queue = queue;
        this.events = events;
        this.tape = tape;
        this.state = state;
        written = dynamics.model().network().events();
        hasCovariance = dynamics.hasCovariance();
        lookout = new Lookout(state.length, (at, y) -> queue.crossed(at, y) >= 0);
    }

    void arm() {
        held = queue.heldBeforeStart();
    }

    /** Takes the triggers that hold now as having fired. */
    void armTheIdle(double now) {
        held = queue.holding(now, state);
    }

    /** Returns whether the state changed. */
    boolean fireDue(double now) {
        time = now;
        double[] before = state.clone();
        held = queue.run(held, time, state, this);
        return !Arrays.equals(before, state);
    }

    @Override
    public int note() {
        tape.push(BECAME_DUE);
        return tape.size();
    }

    @Override
    public void fire(EventQueue.Due due) {
        boolean fromThen =
                !hasCovariance && written.get(due.event()).precedence().usesTriggerValues();
        double[] source = fromThen ? due.state() : state.clone();
        tape.push(source);
        tape.push(time);
        tape.push(fromThen ? due.note() : -1);
        tape.push(due.event());
        tape.push(FIRED);
        double[] after = fromThen ? new double[state.length] : state;
        events.get(due.event()).apply(time, source, after);
        written.get(due.event()).assignments().keySet().forEach(i -> state[i] = after[i]);
    }

    /** Undoes one of its entries, and returns what that adds to the adjoint of the instant's time. */
    double rewind(int entry, double[] adjoint) {
        if (entry == BECAME_DUE) {
            double[] share = owed.remove(tape.size() + 1);
            if (share != null) {
                Vectors.addScaled(adjoint, 1, share);
            }
            return 0;
        }
        int event = (int) tape.pop();
        int note = (int) tape.pop();
        double at = tape.pop();
        tape.pop(state);
        if (note < 0) {
            return events.get(event).pullbackWithTime(at, state, adjoint.clone(), adjoint);
        }
        double[] assigned = new double[state.length];
        for (int i : written.get(event).assignments().keySet()) {
            assigned[i] = adjoint[i];
            adjoint[i] = 0;
        }
        double[] share = new double[state.length];
        owed.put(note, share);
        return events.get(event).pullbackWithTime(at, state, assigned, share);
    }
}
