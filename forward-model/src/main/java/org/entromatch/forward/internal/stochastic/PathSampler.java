package org.entromatch.forward.internal.stochastic;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.dynamics.Clock;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.network.Network;
import org.jspecify.annotations.Nullable;

/**
 * Draws paths of an {@link Ensemble}, through its switches, events and changes of input; one at a time, or one to each
 * lane. One thread's.
 */
public final class PathSampler {
    private final Ensemble ensemble;
    private final Prepared model;
    private final int lanes;
    private final Slots slots;
    private final Clock clock;
    private final MarkovProcess process;
    private final @Nullable MarkovProcess settling;
    private final BoundFunction initial;
    private final List<BoundFunction> events;
    private final BoundFunction readouts;
    private final boolean[] followsOthers;
    private final double[] defaultInputs;
    private final double[] state;
    private final double[] ofOneLane;
    private final double[] work;
    private final double[][][] paths;

    PathSampler(Ensemble ensemble, CompiledFunction read, int lanes) {
        this.ensemble = ensemble;
        this.lanes = lanes;
        PathSimulator simulator = ensemble.simulator;
        model = simulator.model;
        slots = model.newSlots();
        slots.set(0, ensemble.parameters);
        clock = new Clock(model.timetable(), slots);
        process = simulator.process(slots, ensemble.grid, lanes);
        settling = simulator.settling(ensemble.parameters, ensemble.grid, lanes);
        initial = simulator.initial.bind(slots);
        events = simulator.events.stream().map(event -> event.bind(slots)).toList();
        readouts = read.bind(slots);
        followsOthers = simulator.followsOthers;
        defaultInputs = model.defaultInputs();
        ofOneLane = new double[followsOthers.length];
        state = new double[ofOneLane.length * lanes];
        work = new double[2 * ofOneLane.length];
        paths = new double[lanes][ensemble.protocol.times().length][readouts.outputCount()];
    }

    /** A path's readouts, by time. The next draw overwrites them. */
    public double[][] draw(RandomGenerator random) {
        return draw(new RandomGenerator[] {random})[0];
    }

    /** The same for each lane. */
    double[][][] draw(RandomGenerator[] streams) {
        double[] times = ensemble.protocol.times();
        double[][] inputs = ensemble.protocol.inputs();
        double time = model.network().startTime();
        slots.set(model.free().size(), settling == null ? inputs[0] : defaultInputs);
        slots.set(clock.firstSwitch(), clock.switchesAt(time));
        for (int lane = 0; lane < lanes; lane++) {
            drawInitial(time, streams[lane]);
            put(lane, ofOneLane);
        }
        if (settling != null) {
            settling.advance(0, ensemble.burnIn, state, streams);
        }
        clock.arm();
        change(time, inputs[0]);
        for (int row = 0; row < times.length; row++) {
            while (time < times[row]) {
                double next = clock.nextSwitch(time, times[row]);
                process.advance(time, Math.min(next, times[row]), state, streams);
                time = Math.min(next, times[row]);
                if (next <= times[row]) {
                    change(time, inputs[Math.max(0, row - 1)]);
                }
            }
            if (row > 0 && !Arrays.equals(inputs[row], inputs[row - 1])) {
                change(time, inputs[row]);
            }
            for (int lane = 0; lane < lanes; lane++) {
                readouts.apply(time, take(lane), paths[lane][row]);
            }
        }
        return paths;
    }

    private void drawInitial(double time, RandomGenerator random) {
        for (int i = 0; i < ofOneLane.length; i++) {
            if (i == 0 || followsOthers[i]) {
                initial.apply(time, ofOneLane, work);
            }
            Network.State declared = model.network().states().get(i);
            ofOneLane[i] = Variates.draw(declared.initial().family(), work[2 * i], work[2 * i + 1], random);
            if (!Double.isFinite(ofOneLane[i])) {
                throw new NumericalException("the initial value of " + declared.name() + " is "
                        + Numbers.exact(ofOneLane[i]) + " in a simulated path");
            }
        }
    }

    private void change(double time, double[] inputs) {
        slots.set(model.free().size(), inputs);
        clock.settle(time);
        for (int event = clock.takeDueEvent(); event >= 0; event = clock.takeDueEvent()) {
            for (int lane = 0; lane < lanes; lane++) {
                events.get(event).apply(time, take(lane), work);
                put(lane, work);
            }
        }
    }

    private double[] take(int lane) {
        for (int i = 0; i < ofOneLane.length; i++) {
            ofOneLane[i] = state[i * lanes + lane];
        }
        return ofOneLane;
    }

    private void put(int lane, double[] values) {
        for (int i = 0; i < ofOneLane.length; i++) {
            state[i * lanes + lane] = values[i];
        }
    }
}
