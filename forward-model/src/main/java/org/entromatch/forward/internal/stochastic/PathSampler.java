package org.entromatch.forward.internal.stochastic;

import java.util.Optional;
import org.entromatch.common.NumericalException;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.dynamics.ProtocolRunner;
import org.entromatch.forward.internal.dynamics.Switchboard;
import org.entromatch.forward.internal.process.Assignments;
import org.entromatch.forward.internal.process.MarkovProcess;
import org.entromatch.forward.internal.process.Swarm;
import org.jspecify.annotations.Nullable;

/** Takes a swarm of an {@link Ensemble}'s paths through its switches, events and changes of input. One thread's. */
final class PathSampler extends Switchboard {
    private final Ensemble ensemble;
    private final Swarm swarm;
    private final MarkovProcess process;
    private final Assignments assignments;
    private final BoundFunction readouts;
    private final double[] state;
    private final double[][][] paths;
    private final ProtocolRunner runner;
    private @Nullable Runnable settling;

    /** For at most so many paths at once. */
    PathSampler(Ensemble ensemble, CompiledFunction read, int most, boolean mayLosePaths) {
        super(ensemble.simulator.model, ensemble.parameters);
        this.ensemble = ensemble;
        runner = new ProtocolRunner(ensemble.simulator.model, this);
        assignments = ensemble.simulator.assignments(slots());
        process = ensemble.bind(slots(), assignments, false);
        readouts = read.bind(slots());
        state = new double[ensemble.simulator.states.outputCount()];
        swarm = new Swarm(state.length, mayLosePaths);
        if (ensemble.maxFirings > 0) {
            swarm.limitFirings(ensemble.maxFirings);
        }
        paths = new double[most][ensemble.protocol.times().length][readouts.outputCount()];
    }

    /** Visits those of a range of a seed's paths that do not blow up. Returns why one did, if any did. */
    Optional<NumericalException> draw(int first, int end, long seed, Ensemble.Visitor visitor) {
        swarm.reset(end - first, seed, first);
        runner.prepare(ensemble.protocol);
        runner.begin(ensemble.protocol);
        for (int row = 0; row < ensemble.protocol.times().length; row++) {
            double now = runner.moveTo(row);
            for (int path = 0; path < swarm.size(); path++) {
                readouts.apply(now, swarm.take(path, state), paths[path][row]);
            }
        }
        for (int path = 0; path < swarm.size(); path++) {
            if (swarm.isAlive(path)) {
                visitor.visit(first + path, paths[path]);
            }
        }
        return swarm.loss();
    }

    @Override
    public void initialise(double start, double[] given) {
        jumpTo(start, given);
        assignments.initialise(swarm, start);
    }

    @Override
    public void equilibrate() {
        if (settling == null) {
            settling = ensemble.runIn(slots(), assignments, swarm);
        }
        settling.run();
    }

    @Override
    protected void move(double from, double to) {
        process.advance(swarm, from, to);
    }

    @Override
    public void fire(int event) {
        assignments.fire(swarm, event, time());
    }

    @Override
    protected void watching(boolean atStart, Runnable change) {
        assignments.watching(swarm, time(), atStart, change);
    }
}
