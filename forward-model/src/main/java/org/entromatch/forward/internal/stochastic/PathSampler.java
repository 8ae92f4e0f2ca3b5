package org.entromatch.forward.internal.stochastic;

import java.util.BitSet;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.dynamics.EventQueue;
import org.entromatch.forward.internal.dynamics.ProtocolRunner;
import org.entromatch.forward.internal.dynamics.Switchboard;
import org.jspecify.annotations.Nullable;

/**
 * Draws paths of an {@link Ensemble}, through its switches, events and changes of input; one at a time, or one to each
 * lane. One thread's.
 */
final class PathSampler extends Switchboard {
    private static final double[] UNGUIDED = {};

    private final Ensemble ensemble;
    private final int lanes;
    private final MarkovProcess process;
    private final Assignments assignments;
    private final BoundFunction readouts;
    private final double[] state;
    private final double[] ofOneLane;
    private final double[][][] paths;
    private final ProtocolRunner runner;
    private @Nullable MarkovProcess settling;
    private RandomGenerator[] streams = {};

    PathSampler(Ensemble ensemble, CompiledFunction read, int lanes) {
        super(ensemble.simulator.model, ensemble.parameters);
        this.ensemble = ensemble;
        this.lanes = lanes;
        PathSimulator simulator = ensemble.simulator;
        runner = new ProtocolRunner(simulator.model, this);
        assignments = simulator.assignments(slots());
        process = simulator
                .process(false)
                .bind(slots(), ensemble.grid, lanes, assignments.queue() == null ? null : assignments);
        readouts = read.bind(slots());
        ofOneLane = new double[simulator.followsOthers.length];
        state = new double[ofOneLane.length * lanes];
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
            assignments.initialise(start, ofOneLane, UNGUIDED, streams[lane]);
            put(lane);
        }
    }

    @Override
    public void equilibrate() {
        if (settling == null) {
            settling = ensemble.bindHeld(slots(), lanes);
        }
        settling.advance(state, 0, ensemble.burnIn, streams);
    }

    @Override
    protected void move(double from, double to) {
        process.advance(state, from, to, streams);
    }

    @Override
    public void fire(int event) {
        for (int lane = 0; lane < lanes; lane++) {
            assignments.fire(event, time(), take(lane), streams[lane]);
            put(lane);
        }
    }

    @Override
    protected void watching(boolean atStart, Runnable change) {
        EventQueue queue = assignments.queue();
        if (queue == null) {
            change.run();
            return;
        }
        List<BitSet> before = IntStream.range(0, lanes)
                .mapToObj(lane -> atStart ? queue.heldBeforeStart() : queue.holding(time(), take(lane)))
                .toList();
        change.run();
        for (int lane = 0; lane < lanes; lane++) {
            assignments.fireDue(before.get(lane), time(), take(lane), streams[lane]);
            put(lane);
        }
    }

    private double[] take(int lane) {
        for (int i = 0; i < ofOneLane.length; i++) {
            ofOneLane[i] = state[i * lanes + lane];
        }
        return ofOneLane;
    }

    private void put(int lane) {
        for (int i = 0; i < ofOneLane.length; i++) {
            state[i * lanes + lane] = ofOneLane[i];
        }
    }
}
