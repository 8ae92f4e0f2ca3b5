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
import org.entromatch.forward.internal.dynamics.ProtocolRunner;
import org.jspecify.annotations.Nullable;

/**
 * Draws paths of an {@link Ensemble}, through its switches, events and changes of input; one at a time, or one to each
 * lane. One thread's.
 */
final class PathSampler implements ProtocolRunner.Subject {
    private final Ensemble ensemble;
    private final PathSimulator simulator;
    private final int firstInput;
    private final int lanes;
    private final Slots slots;
    private final Clock clock;
    private final ProtocolRunner runner;
    private final MarkovProcess process;
    private final BoundFunction initial;
    private final List<BoundFunction> events;
    private final BoundFunction readouts;
    private final double[] state;
    private final double[] ofOneLane;
    private final double[] work;
    private final double[][][] paths;
    private @Nullable MarkovProcess settling;
    private RandomGenerator[] streams = {};
    private double[] inputs = {};
    private double time;

    PathSampler(Ensemble ensemble, CompiledFunction read, int lanes) {
        this.ensemble = ensemble;
        this.lanes = lanes;
        simulator = ensemble.simulator;
        firstInput = ensemble.parameters.length;
        slots = simulator.model.newSlots();
        slots.set(0, ensemble.parameters);
        clock = new Clock(simulator.model.timetable(), slots);
        runner = new ProtocolRunner(simulator.model, this);
        process = simulator.process(false).bind(slots, ensemble.grid, lanes);
        initial = simulator.initial.bind(slots);
        events = simulator.events.stream().map(event -> event.bind(slots)).toList();
        readouts = read.bind(slots);
        ofOneLane = new double[simulator.followsOthers.length];
        state = new double[ofOneLane.length * lanes];
        work = new double[initial.outputCount()];
        paths = new double[lanes][ensemble.protocol.times().length][readouts.outputCount()];
    }

    /** Each lane's readouts, by time. The next draw overwrites them. */
    double[][][] draw(RandomGenerator[] ofLanes) {
        streams = ofLanes;
        runner.prepare(ensemble.protocol);
        runner.begin(ensemble.protocol);
        for (int row = 0; row < paths[0].length; row++) {
            double now = runner.moveTo(row);
            for (int lane = 0; lane < lanes; lane++) {
                readouts.apply(now, take(lane), paths[lane][row]);
            }
        }
        return paths;
    }

    @Override
    public void initialise(double start, double[] given) {
        jumpTo(start, given);
        for (int lane = 0; lane < lanes; lane++) {
            for (int i = 0; i < ofOneLane.length; i++) {
                if (i == 0 || simulator.followsOthers[i]) {
                    initial.apply(time, ofOneLane, work);
                }
                ofOneLane[i] = simulator.initialLaws.sample(i, work, streams[lane]);
                if (!Double.isFinite(ofOneLane[i])) {
                    throw new NumericalException("the initial value of "
                            + simulator.model.network().states().get(i).name() + " is " + Numbers.exact(ofOneLane[i])
                            + " in a simulated path");
                }
            }
            put(lane, ofOneLane);
        }
    }

    @Override
    public void equilibrate() {
        if (settling == null) {
            // Without time there are no switches, so its slots are the first of this path's.
            settling = simulator.process(true).bind(slots, ensemble.grid, lanes);
        }
        settling.advance(state, 0, ensemble.burnIn, streams);
    }

    @Override
    public void jumpTo(double newTime, double[] given) {
        time = newTime;
        inputs = given;
        slots.set(firstInput, given);
        slots.set(clock.firstSwitch(), clock.switchesAt(time));
    }

    @Override
    public void release(double[] given, double horizon) {
        clock.arm();
        change(given);
    }

    @Override
    public void advanceTo(double target) {
        while (time < target) {
            double next = clock.nextSwitch(time, target);
            process.advance(state, time, Math.min(next, target), streams);
            time = Math.min(next, target);
            if (next <= target) {
                change(inputs);
            }
        }
    }

    @Override
    public void setInputs(double[] given) {
        if (!Arrays.equals(given, inputs)) {
            change(given);
        }
    }

    @Override
    public void fire(int event) {
        for (int lane = 0; lane < lanes; lane++) {
            events.get(event).apply(time, take(lane), work);
            put(lane, work);
        }
    }

    private void change(double[] given) {
        inputs = given;
        slots.set(firstInput, given);
        clock.settle(time);
        for (int event = clock.takeDueEvent(); event >= 0; event = clock.takeDueEvent()) {
            fire(event);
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
