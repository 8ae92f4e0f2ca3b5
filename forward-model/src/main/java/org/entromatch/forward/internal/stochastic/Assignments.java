package org.entromatch.forward.internal.stochastic;

import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.random.RandomGenerator;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.dynamics.EventQueue;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Law;
import org.entromatch.forward.internal.observation.Variates;
import org.jspecify.annotations.Nullable;

/**
 * What happens to one path at an instant: its initial values, and events. Under jumps, an amount that is no whole
 * number of molecules is rounded up with a probability equal to its fraction, which keeps the mean. One thread's.
 */
public final class Assignments {
    private final PathSimulator simulator;
    private final BoundFunction initial;
    private final List<BoundFunction> events;
    private final double[] molecules;
    private final double[] work;
    private final @Nullable EventQueue queue;

    Assignments(PathSimulator simulator, Slots slots) {
        this.simulator = simulator;
        initial = simulator.initial.bind(slots);
        events = simulator.events.stream().map(event -> event.bind(slots)).toList();
        molecules = simulator.method() == Method.SSA
                ? simulator.model.network().molecules()
                : new double[simulator.followsOthers.length];
        work = new double[initial.outputCount()];
        queue = simulator.model.timetable().newEventQueue(slots);
    }

    /** Null unless the network watches its state. */
    public @Nullable EventQueue queue() {
        return queue;
    }

    /**
     * Draws initial values.
     *
     * @param normals if not empty, for each state whose family is Gaussian on its scale, the standard normal to use
     */
    public void initialise(double time, double[] state, double[] normals, RandomGenerator random) {
        List<Network.State> states = simulator.model.network().states();
        for (int i = 0; i < molecules.length; i++) {
            if (i == 0 || simulator.followsOthers[i]) {
                initial.apply(time, state, work);
            }
            Law law = states.get(i).initial();
            int first = simulator.initialLaws.first(i);
            state[i] = normals.length > 0 && law.isNormalOnScale()
                    ? law.family().scale().invert(work[first] + work[first + 1] * normals[i])
                    : simulator.initialLaws.sample(i, work, random);
            if (!Double.isFinite(state[i])) {
                throw new NumericalException("the initial value of "
                        + states.get(i).name() + " is " + Numbers.exact(state[i]) + " in a simulated path");
            }
            round(state, i, random);
        }
    }

    /** Fires an event, and any that it sets off. */
    public void fire(int event, double time, double[] state, RandomGenerator random) {
        if (queue == null) {
            assign(event, time, state, state, random);
        } else {
            BitSet before = queue.holding(time, state);
            assign(event, time, state, state, random);
            fireDue(before, time, state, random);
        }
    }

    /** As {@link EventQueue#run}. */
    public BitSet fireDue(BitSet before, double time, double[] state, RandomGenerator random) {
        return Objects.requireNonNull(queue)
                .run(
                        before,
                        time,
                        state,
                        due -> assign(
                                due.event(),
                                time,
                                written(due.event()).precedence().usesTriggerValues() ? due.state() : state,
                                state,
                                random));
    }

    private Network.Event written(int event) {
        return simulator.model.network().events().get(event);
    }

    private void assign(int event, double time, double[] source, double[] state, RandomGenerator random) {
        events.get(event).apply(time, source, work);
        for (int i : written(event).assignments().keySet()) {
            state[i] = work[i];
            round(state, i, random);
        }
    }

    private void round(double[] state, int i, RandomGenerator random) {
        if (molecules[i] > 0 && !Network.isWhole(state[i] / molecules[i])) {
            state[i] = molecules[i] * Variates.rounded(state[i] / molecules[i], random);
        }
    }
}
