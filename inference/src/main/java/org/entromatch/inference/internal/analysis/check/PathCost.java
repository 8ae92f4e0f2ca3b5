package org.entromatch.inference.internal.analysis.check;

import static org.entromatch.forward.internal.expression.Exprs.abs;
import static org.entromatch.forward.internal.expression.Exprs.sum;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.entromatch.forward.internal.closure.DriftDiffusion;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.dynamics.Trajectory;
import org.entromatch.forward.internal.expression.Differentiator;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.inference.internal.analysis.draws.Protocols;

/**
 * What one simulated path will take, judged from the mean course, so that the amount of simulation can be chosen
 * beforehand and without a clock.
 *
 * @param jumps how many reactions fire
 * @param relaxations how many of the fastest time scale go by, which bounds a diffusion's step
 * @param duration the simulated time, with the run-in to a steady start
 */
record PathCost(double jumps, double relaxations, double duration) {
    private static final int POINTS = 24;

    /** Compiles the total rate of the reactions, and each state's rate of decay. */
    static CompiledFunction rates(Dynamics dynamics) {
        Network network = dynamics.model().network();
        List<Expr> drift = DriftDiffusion.of(network).drift();
        List<Expr> states = network.stateSymbols();
        var differentiator = new Differentiator();
        List<Expr> rates = new ArrayList<>();
        rates.add(sum(network.reactions().stream()
                .map(reaction -> abs(reaction.propensity()))
                .toList()));
        for (int i = 0; i < states.size(); i++) {
            rates.add(differentiator.derivative(drift.get(i), states.get(i)));
        }
        return dynamics.compile(closure -> rates);
    }

    static PathCost of(Dynamics dynamics, CompiledFunction rates, double[] parameters, Protocol given) {
        Prepared model = dynamics.model();
        double start = model.network().startTime();
        double[] grid = new double[POINTS + 1];
        Arrays.setAll(grid, i -> start + (given.end() - start) * i / POINTS);
        Protocol protocol = Protocols.at(given, grid);
        Trajectory trajectory = dynamics.newTrajectory(Dynamics.HASTY);
        BoundFunction read = trajectory.bind(rates);
        double[] now = new double[rates.outputCount()];
        boolean steady = model.network().steady();
        trajectory.initialise(parameters, steady ? model.defaultInputs() : protocol.inputs()[0], start, false);
        double time = steady ? start - trajectory.equilibrate() : start;
        double duration = protocol.end() - time;
        trajectory.release(protocol.inputs()[0], protocol.end());
        double jumps = 0;
        double fastest = 0;
        for (int row = 0; row < protocol.times().length; row++) {
            double next = protocol.times()[row];
            trajectory.advanceTo(next);
            trajectory.setInputs(protocol.inputs()[row]);
            read.apply(next, trajectory.state(), now);
            jumps += Double.isFinite(now[0]) ? now[0] * (next - time) : 0;
            for (int i = 1; i < now.length; i++) {
                fastest = Double.isFinite(now[i]) ? Math.max(fastest, Math.abs(now[i])) : fastest;
            }
            time = next;
        }
        return new PathCost(jumps, fastest * duration, duration);
    }
}
